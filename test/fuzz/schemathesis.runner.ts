import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pythonWith } from '../harness/python.tools';
import { runSetting } from '../harness/run.settings';

const VERSION = '4.32.5';
export const RUN_WITHIN_MS = 20 * 60_000;
/** For an operation that a role may not use, where every request meets the same guard. */
const EXAMPLES_IF_REFUSED = 3;
/** With 0, only the roles that may use an operation send it Schemathesis's list of boundary values. */
const COVERS_REFUSED = runSetting('FUZZ_COVER_REFUSED', 1) > 0;
const CHECKS = [
  'not_a_server_error',
  'status_code_conformance',
  'content_type_conformance',
  'response_schema_conformance',
  'response_headers_conformance',
];

export const installSchemathesis = () => pythonWith('schemathesis', VERSION);

export interface FuzzOptions {
  gatewayUrl: string;
  /** A scratch folder. */
  dir: string;
  seed: number;
  examples: number;
  /** The ids of the operations that the role may use. */
  allowed: string[];
  /** If there are any, no other operation is fuzzed. */
  only?: string[];
  /** What hooks.py reads. */
  context: object;
}

export function fuzz(
  python: string,
  { gatewayUrl, dir, seed, examples, allowed, only = [], context }: FuzzOptions,
) {
  const config = `
    [auth]
    auto-signup = false
    [generation]
    max-examples = ${EXAMPLES_IF_REFUSED}
    [[operations]]
    include-operation-id = ${JSON.stringify(allowed)}
    generation.max-examples = ${examples}
    [[operations]]
    exclude-operation-id = ${JSON.stringify(allowed)}
    phases.coverage.enabled = ${COVERS_REFUSED}`;
  writeFileSync(join(dir, 'schemathesis.toml'), config);
  const args = [
    ...['-m', 'schemathesis.cli', 'run', `${gatewayUrl}/docs-json`, `--url=${gatewayUrl}`, `--seed=${seed}`],
    `--checks=${CHECKS.join()}`,
    ...only.map((id) => `--include-operation-id=${id}`),
    '--phases=examples,coverage,fuzzing',
    '--generation-with-security-parameters=false',
    '--generation-database=none',
    '--suppress-health-check=all',
    '--max-redirects=0',
    '--request-timeout=60',
    '--continue-on-failure',
    '--no-shrink',
    '--no-color',
  ];
  // Nothing of the caller's environment, where a proxy could be named.
  const env = {
    HOME: dir,
    PYTHONUTF8: '1',
    PYTHONHASHSEED: '0',
    PYTHONDONTWRITEBYTECODE: '1',
    SCHEMATHESIS_HOOKS: join(__dirname, 'hooks.py'),
    FUZZ_CONTEXT: JSON.stringify({ ...context, gatewayUrl, seed }),
  };
  return new Promise<{ passed: boolean; output: string }>((resolve) =>
    execFile(python, args, { cwd: dir, env, timeout: RUN_WITHIN_MS, maxBuffer: 2 ** 26 }, (error, out, err) =>
      resolve({ passed: !error, output: out + err }),
    ),
  );
}
