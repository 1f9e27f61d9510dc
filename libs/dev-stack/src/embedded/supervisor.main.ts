// The process that holds the embedded components of one data folder, for as long as anyone is connected.
// The kernel closes a dead user's socket, so even a killed product leaves nothing running.
import { createServer, type Socket } from 'node:net';
import { ComponentsHost } from './components.host';
import { type Answer, type Demand, receive, send } from './supervisor.protocol';
import { becomeSupervisor } from './supervisor.socket';

const FIRST_USER_TIMEOUT_MS = 10_000;

const [dataDir, runDir] = process.argv.slice(2) as [string, string];
const host = new ComponentsHost(dataDir);
const users = new Set<Socket>();
let stopping = false;

// Sockets stay open until the exit: that tells the last user that all has stopped, and a newcomer to try again.
function shutDown(): void {
  if (stopping) return;
  stopping = true;
  void host.stop().then(() => process.exit());
}

async function serve(socket: Socket): Promise<void> {
  const left = new Promise((resolve) => socket.once('end', resolve).on('error', resolve));
  const demand = await receive<Demand>(socket);
  if (!demand) return void socket.destroy();
  if (!(await elected) || stopping) return;

  users.add(socket);
  void host
    .provide(demand)
    .then<Answer, Answer>(
      (grant) => ({ grant }),
      (error: unknown) => ({ error: (error as Error).message }),
    )
    .then((answer) => send(socket, answer));

  await left;
  users.delete(socket);
  if (users.size === 0) shutDown();
  else socket.destroy();
}

const server = createServer({ allowHalfOpen: true }, (socket) => void serve(socket));
const elected = becomeSupervisor(runDir, server);

void elected.then((won) => {
  if (!won) process.exit();
  // The starter may be gone already, which is no reason to fail those who are not.
  process.stdout.on('error', () => undefined).write('listening\n');
  setTimeout(() => {
    if (users.size === 0) shutDown();
  }, FIRST_USER_TIMEOUT_MS);
});
process.on('SIGINT', shutDown).on('SIGTERM', shutDown);
