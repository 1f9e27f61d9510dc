import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { connect, type Server, type Socket } from 'node:net';
import { join } from 'node:path';

const MAX_SOCKET_PATH_BYTES = 100;
const GONE = ['ECONNREFUSED', 'ECONNRESET', 'ENOENT'];

/** A socket's path has a small limit, so a deep folder is reached through a short-lived link. */
async function withShortPath<T>(dir: string, name: string, use: (path: string) => Promise<T>): Promise<T> {
  if (Buffer.byteLength(join(dir, name)) <= MAX_SOCKET_PATH_BYTES) return use(join(dir, name));
  const shortcut = mkdtempSync('/tmp/wallet-');
  try {
    symlinkSync(dir, join(shortcut, 'dir'));
    return await use(join(shortcut, 'dir', name));
  } finally {
    rmSync(shortcut, { recursive: true });
  }
}

async function open(path: string): Promise<Socket | undefined> {
  const socket = connect(path);
  // A broken connection also emits 'close', which is what its holders act on.
  socket.on('error', () => undefined);
  try {
    await once(socket, 'connect');
    return socket;
  } catch (error) {
    if (GONE.includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

/** Connects to a living supervisor. No name is used twice, so a dead one's socket is safe to remove. */
export async function findSupervisor(runDir: string, except?: string): Promise<Socket | undefined> {
  for (const name of readdirSync(runDir).filter((entry) => entry.endsWith('.sock') && entry !== except)) {
    const socket = await withShortPath(runDir, name, open);
    if (socket) return socket;
    rmSync(join(runDir, name), { force: true });
  }
  return undefined;
}

/**
 * The lock on the data folder, which the kernel frees when its holder dies. Each candidate shows its
 * socket first and looks for others second, so of any two at least one sees the other and gives way.
 */
export async function becomeSupervisor(runDir: string, server: Server): Promise<boolean> {
  const id = randomBytes(6).toString('hex');
  const name = `${id}.sock`;
  // Shown only once it listens: until then it would be taken for dead.
  await withShortPath(runDir, id, (path) => once(server.listen(path), 'listening'));
  renameSync(join(runDir, id), join(runDir, name));
  process.on('exit', () => rmSync(join(runDir, name), { force: true }));

  const rival = await findSupervisor(runDir, name);
  rival?.destroy();
  return !rival;
}
