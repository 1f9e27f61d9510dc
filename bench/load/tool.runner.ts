import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';

const DEBIAN_PACKAGES = { wrk: 'wrk', pgbench: 'postgresql', nginx: 'nginx-light' };

export type Tool = keyof typeof DEBIAN_PACKAGES;

/** Debian keeps nginx outside an ordinary user's PATH. */
export const toolEnv = { ...process.env, PATH: `${process.env.PATH ?? ''}:/usr/sbin` };

export function requireTools(tools: Tool[]): void {
  const missing = [...new Set(tools)].filter((tool) => spawnSync(tool, ['-V'], { env: toolEnv }).error);
  if (missing.length === 0) return;
  const packages = missing.map((tool) => DEBIAN_PACKAGES[tool]).join(' ');
  throw new Error(`The benchmark needs ${missing.join(', ')}. On Debian: apt-get install ${packages}`);
}

export async function runTool(tool: Tool, args: (string | number)[]): Promise<string> {
  return (await promisify(execFile)(tool, args.map(String), { env: toolEnv })).stdout;
}
