import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { times } from '.';
import { head, type RawAnswer, sendRaw } from './raw.client';

export const INTERNAL = `/api/v1/internal/customers/by-identity/${randomUUID()}`;
const HIDDEN = [INTERNAL, '/metrics', '/openapi.json', '/realms/master', '/admin/realms/wallet-realm/users'];
export const OPEN = [
  '/api/v1/customers',
  '/api/v1/admin/wallets',
  '/realms/wallet-realm',
  '/resources',
  '/docs',
  '/health',
];
const UP = [
  '..',
  '%2e%2e',
  '%2E.',
  '.%2e',
  '%252e%252e',
  '..;',
  '..;a=b',
  '...',
  'a..',
  '..%00',
  '..%20',
  '%c0%ae%c0%ae',
  '.\t.',
];
const SLASHES = ['//', '\\', '%2f', '%2F', '%5c', '%252f', '/./', ';/', '/;/', '%c0%af', '#/', '?/'];
const STARTS = ['/', '//localhost', 'http://localhost', '/.', '/;'];
const LETTERS = [
  (path: string) => path.toUpperCase(),
  (path: string) => path.replace(/\b[im]/g, (letter) => letter.toUpperCase()),
  (path: string) => path.replace(/\b[aim]/g, (letter) => `%${letter.charCodeAt(0).toString(16)}`),
];

/** Mostly `usual`, so that many spellings differ from a plain path in one way only. */
const mostly = <Value>(usual: Value, others: Value[]) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(usual) }, fc.constantFrom(...others));

/** A hidden path: by itself, or reached by climbing out of an open one. */
const spelling = fc
  .record({
    start: mostly('', STARTS),
    open: fc.constantFrom('', ...OPEN),
    up: fc.constantFrom(...UP),
    slash: mostly('/', SLASHES),
    hidden: fc.constantFrom(...HIDDEN),
    lastSlash: mostly('/', SLASHES),
    letters: mostly((path: string) => path, LETTERS),
  })
  .map(({ start, open, up, slash, hidden, lastSlash, letters }) => {
    const climb = open.replace(/\/[^/]+/g, () => slash + up);
    return start + open + climb + letters(hidden).replaceAll('/', lastSlash);
  });

export const SPELLINGS = [...new Set([...HIDDEN, ...fc.sample(spelling, { seed: 1, numRuns: 2_000 })])];

export async function sendAll(url: string, headers: Record<string, string> = {}) {
  const answers: (RawAnswer & { path: string })[] = [];
  const left = [...SPELLINGS];
  await times(8, async () => {
    for (let path = left.pop(); path; path = left.pop()) {
      answers.push({ path, ...(await sendRaw(url, head('GET', path, { connection: 'close', ...headers }))) });
    }
  });
  expect(answers.length).toBeGreaterThan(1_000);
  return answers;
}
