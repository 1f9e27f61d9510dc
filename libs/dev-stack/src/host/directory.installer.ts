import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';

/**
 * Fills a cache folder once. `build` works in a scratch folder and returns what to put in place, so that
 * neither an interrupted run nor a parallel one leaves half an installation at `target`.
 */
export async function installOnce(
  target: string,
  build: (scratch: string) => Promise<string>,
): Promise<string> {
  if (existsSync(target)) return target;
  await mkdir(dirname(target), { recursive: true });
  const scratch = await mkdtemp(`${target}.partial-`);
  try {
    await rename(await build(scratch), target);
  } catch (error) {
    if (!existsSync(target)) throw error;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
  return target;
}
