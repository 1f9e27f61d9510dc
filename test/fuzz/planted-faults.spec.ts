import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Answer, MockServer } from '../harness/mock.server';
import { fuzz, installSchemathesis, RUN_WITHIN_MS } from './schemathesis.runner';

const RIGHT = { body: { id: 'a' }, headers: { 'x-count': '1' } };

/** Each wrong answer, by the name that Schemathesis has for it. */
const WRONG: Record<string, Answer> = {
  'Server error': { ...RIGHT, status: 500 },
  'Undocumented status code': { ...RIGHT, status: 418 },
  'Undocumented Content-Type': { ...RIGHT, headers: { ...RIGHT.headers, 'content-type': 'text/html' } },
  'Response violates schema': { ...RIGHT, body: { id: 1 } },
  'Response header does not conform to the schema': { ...RIGHT, headers: { 'x-count': 'many' } },
};

const response = {
  description: 'A thing.',
  headers: { 'X-Count': { schema: { type: 'integer' } } },
  content: { 'application/json': { schema: { type: 'object', properties: { id: { type: 'string' } } } } },
};

describe('the fuzzing run', () => {
  const server = new MockServer();
  const dir = mkdtempSync(join(tmpdir(), 'wallet-fuzz-'));
  let python: string;

  beforeAll(async () => {
    await server.start();
    python = await installSchemathesis();
  }, RUN_WITHIN_MS);
  afterAll(async () => {
    await server.stop();
    rmSync(dir, { recursive: true });
  });

  function fuzzServerThatGives(answers: Answer[]) {
    const get = (index: number) => ({
      operationId: `get${index}`,
      responses: { 200: response, 500: response },
    });
    const paths = Object.fromEntries(answers.map((_, index) => [`/${index}`, { get: get(index) }]));
    const document = { openapi: '3.0.3', info: { title: 'Mock', version: '1' }, paths };
    server.answer = ({ path }) =>
      path === '/docs-json' ? { body: document } : (answers[parseInt(path.slice(1))] ?? RIGHT);
    const context = { role: 'anonymous', login: null, real: { fields: {} } };
    return fuzz(python, { gatewayUrl: server.url, dir, seed: 1, examples: 1, allowed: ['get0'], context });
  }

  it('passes a server that keeps to its document', async () => {
    expect(await fuzzServerThatGives([RIGHT])).toMatchObject({ passed: true });
  });

  it('fails on a 500, and on a wrong status, content type, body or header', async () => {
    const { passed, output } = await fuzzServerThatGives(Object.values(WRONG));
    for (const name of Object.keys(WRONG)) expect(output).toContain(name);
    expect(passed).toBe(false);
  });
});
