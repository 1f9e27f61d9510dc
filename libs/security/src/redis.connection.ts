import { once } from 'node:events';
import { Logger } from '@nestjs/common';
import { createClient, ErrorReply, type RedisClientType } from 'redis';
import { messageOf } from './error.message';

const DEADLINE_MS = 500;
const FIRST_CONNECT_WAIT_MS = 2_000;
const RECONNECT_EVERY_MS = 250;
const REPEAT_REFUSAL_EVERY_MS = 60_000;
const MAX_QUEUED_COMMANDS = 10_000;

/** A Redis client that fails fast. Whatever uses it has a way to go on while Redis is down or hung. */
export class RedisConnection {
  readonly client: RedisClientType;
  private readonly logger = new Logger(RedisConnection.name);
  private failing = false;
  private closed = false;
  private refusalLoggedAtMs = -Infinity;

  private constructor(url: string) {
    this.client = createClient({
      url,
      disableOfflineQueue: true,
      commandsQueueMaxLength: MAX_QUEUED_COMMANDS,
      socket: { connectTimeout: FIRST_CONNECT_WAIT_MS, reconnectStrategy: RECONNECT_EVERY_MS },
    });
    this.client.on('error', (error) => this.report(error));
    this.client.on('ready', () => {
      if (this.failing) this.logger.log('Redis is back');
      this.failing = false;
    });
  }

  /** Waits briefly for the first connection, then goes on with or without it. */
  static async open(url: string): Promise<RedisConnection> {
    const redis = new RedisConnection(url);
    const ready = once(redis.client, 'ready', { signal: AbortSignal.timeout(FIRST_CONNECT_WAIT_MS) });
    redis.connect();
    await ready.catch((error: unknown) => redis.report(error));
    return redis;
  }

  /** Runs commands under a deadline, or rejects at once while there is no connection. */
  async run<Result>(commands: (client: RedisClientType) => Promise<Result>): Promise<Result> {
    if (!this.client.isReady) throw new Error('Redis is not connected');
    let timer: NodeJS.Timeout | undefined;
    let settled = false;
    const deadline = new Promise<never>((_, reject) => {
      const giveUp = (): void => {
        if (settled) return;
        const error = new Error(`no answer within ${DEADLINE_MS} ms`);
        reject(error);
        this.reconnect(error);
      };
      // After a stall of this process, timers fire before sockets are read: let a waiting answer in first.
      timer = setTimeout(() => setImmediate(giveUp), DEADLINE_MS);
    });
    try {
      return await Promise.race([commands(this.client), deadline]);
    } catch (error) {
      if (error instanceof ErrorReply) this.reportRefusal(error);
      throw error;
    } finally {
      settled = true;
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    if (this.client.isOpen) await this.client.disconnect();
  }

  private connect(): void {
    if (!this.closed) this.client.connect().catch((error: unknown) => this.report(error));
  }

  /** A new connection is ready only once the server answers, so later commands do not wait for a hung one. */
  private reconnect(cause: Error): void {
    if (!this.client.isReady) return;
    this.report(cause);
    this.client.disconnect().then(
      () => this.connect(),
      (error: unknown) => this.report(error),
    );
  }

  /** A server that wants a password, is full or is read-only keeps its connection, and so looks healthy. */
  private reportRefusal({ message }: Error): void {
    if (Date.now() - this.refusalLoggedAtMs < REPEAT_REFUSAL_EVERY_MS) return;
    this.refusalLoggedAtMs = Date.now();
    this.logger.warn(`Redis refuses commands, going on from memory: ${message}`);
  }

  private report(error: unknown): void {
    if (this.failing || this.closed) return;
    this.failing = true;
    this.logger.warn(`Redis is unavailable, going on from memory: ${messageOf(error)}`);
  }
}
