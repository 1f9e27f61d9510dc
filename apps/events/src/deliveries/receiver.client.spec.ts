import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { Worker } from 'node:worker_threads';
import { dropBody, ReceiverClient } from './receiver.client';

const OK = 'HTTP/1.1 200 OK\r\ncontent-length: 0\r\n\r\n';
const stops: (() => unknown)[] = [];
afterEach(() => Promise.all(stops.splice(0).map((stop) => stop())));

async function answering(text: string, host = '127.0.0.1', port = 0) {
  const server = createServer((socket) =>
    socket.on('error', () => undefined).once('data', () => socket.write(text)),
  );
  await once(server.listen(port, host), 'listening');
  stops.push(() => server.close());
  return (server.address() as AddressInfo).port;
}

async function statusAt(port: number, addresses = ['127.0.0.1'], onLookup = () => undefined) {
  const client = new ReceiverClient((_, __, answer) => {
    setImmediate(() => {
      answer(
        null,
        addresses.map((address) => ({ address, family: 4 })),
      );
      setImmediate(onLookup);
    });
  });
  stops.push(() => client.close());
  const answer = await client.post(
    new URL(`http://receiver.test:${port}`),
    {},
    '{}',
    new AbortController().signal,
  );
  await dropBody(answer);
  return answer.statusCode;
}

it('takes the answer that follows 100 Continue', async () => {
  expect(await statusAt(await answering(`HTTP/1.1 100 Continue\r\n\r\n${OK}`))).toBe(200);
});

it.each([
  ['interim answers without end', 'HTTP/1.1 100 Continue\r\n\r\n'.repeat(6)],
  ['another protocol', 'HTTP/1.1 101 Switching Protocols\r\nconnection: upgrade\r\nupgrade: other\r\n\r\n'],
])('gives up on %s', async (_, text) => {
  await expect(statusAt(await answering(text))).rejects.toThrow();
});

it('waits for a first address that takes a second to connect', async () => {
  // While this server accepts nothing and its queue is full, a connection's first packet is lost, and sent again.
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const distant = new Worker(
    `const { parentPort, workerData } = require('node:worker_threads');
    const server = require('node:http').createServer((_, response) => response.end());
    server.listen({ port: 0, host: '127.0.0.1', backlog: 1 }, () => {
      parentPort.postMessage(server.address().port);
      Atomics.wait(workerData, 0, 0);
    });`,
    { eval: true, workerData: gate },
  );
  const [port] = await once(distant, 'message');
  const queued = [0, 1].map(() => connect(port, '127.0.0.1').on('error', () => undefined));
  stops.push(() => distant.terminate(), ...queued.map((socket) => () => socket.destroy()));
  await Promise.all(queued.map((socket) => once(socket, 'connect')));
  await answering(OK.replace('200', '502'), '127.0.0.2', port);

  expect(
    await statusAt(
      port,
      ['127.0.0.1', '127.0.0.2'],
      () => void (Atomics.store(gate, 0, 1), Atomics.notify(gate, 0)),
    ),
  ).toBe(200);
});
