import { once } from 'node:events';
import { isIP } from 'node:net';
import { Logger } from '@nestjs/common';
import type * as Redis from 'redis';
import { CoolDown } from './cool-down';
import { messageOf } from './error.message';
import { onDemand } from './on-demand';
import { judgeRedis } from './redis.rules';
import { SettingsError } from './settings/settings.error';

const DEADLINE_MS = 500;
const FIRST_CONNECT_WAIT_MS = 2_000;
const RECONNECT_EVERY_MS = 250;
const PROBE_EVERY_MS = 500;
const REPEAT_REFUSAL_EVERY_MS = 60_000;
const MAX_QUEUED_COMMANDS = 10_000;

/** A write that stores nothing. A replica, a full server and one that is too old all refuse it. */
const PROBE = ['XADD', 'revocations:probe:none', 'NOMKSTREAM', '*', 'probe', '1'];
/** The server is no longer the primary. Its address may lead to the new one by now. */
const WRONG_SERVER = /^(?:READONLY|MASTERDOWN|MOVED)\b/;

/** A Redis client that fails fast. Whatever uses it has a way to go on while Redis is down or hung. */
export class RedisConnection {
  readonly client: Redis.RedisClientType;
  /** Loaded on demand: the client takes a sixth of a process's start, and development has no Redis. */
  private readonly library = onDemand('redis') as typeof Redis;
  private readonly logger = new Logger(RedisConnection.name);
  private readonly afterRefusal = new CoolDown();
  private readonly afterRefusalLogged = new CoolDown();
  /** Reads alone would not notice a server that has become a replica, and no longer hears of logouts. */
  private readonly timer = setInterval(() => void this.probe(), PROBE_EVERY_MS).unref();
  private failing = false;
  private closed = false;

  private constructor(url: string) {
    const { protocol, hostname } = new URL(url);
    // Node sends no name by itself, and a proxy in front of several servers routes by it.
    const isNamed = protocol === 'rediss:' && !isIP(hostname.replace(/^\[|\]$/g, ''));
    this.client = this.library.createClient({
      url,
      disableOfflineQueue: true,
      commandsQueueMaxLength: MAX_QUEUED_COMMANDS,
      socket: {
        connectTimeout: FIRST_CONNECT_WAIT_MS,
        reconnectStrategy: RECONNECT_EVERY_MS,
        ...(isNamed && { tls: true, servername: hostname }),
      },
    });
    this.client.on('error', (error) => this.report(error));
  }

  /** Waits briefly for the first connection, then goes on with or without it. */
  static async open(url: string): Promise<RedisConnection> {
    const redis = new RedisConnection(url);
    const ready = once(redis.client, 'ready', { signal: AbortSignal.timeout(FIRST_CONNECT_WAIT_MS) });
    redis.connect();
    await ready.catch((error: unknown) => redis.report(error));
    await redis.checkServer();
    await redis.probe();
    return redis;
  }

  /** False while replicas cannot count on Redis to share logouts and limits. */
  get isUp(): boolean {
    return this.client.isReady && this.afterRefusal.isOver;
  }

  /** Runs commands under a deadline, or rejects at once while there is no connection. */
  async run<Result>(commands: (client: Redis.RedisClientType) => Promise<Result>): Promise<Result> {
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
      if (error instanceof this.library.ErrorReply) this.reportRefusal(error);
      throw error;
    } finally {
      settled = true;
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.timer);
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

  private async checkServer(): Promise<void> {
    // A server that is down, or hides these commands, is judged by the probe alone.
    const ask = (...command: string[]): Promise<string> =>
      this.run((client) => client.sendCommand<string>(command).catch(() => '')).catch(() => '');
    const answers = await Promise.all([ask('INFO', 'server'), ask('CLUSTER', 'INFO')]);
    const { refusal, warning } = judgeRedis(answers.join('\n'));
    if (warning) this.logger.warn(warning);
    if (!refusal) return;
    await this.close();
    throw new SettingsError([refusal]);
  }

  private async probe(): Promise<void> {
    try {
      await this.run((client) => client.sendCommand(PROBE));
      if (this.failing) this.logger.log('Redis is back');
      this.failing = false;
    } catch {
      // Whatever went wrong has been reported.
    }
  }

  /** A server that wants a password, is full or is read-only keeps its connection, and so looks healthy. */
  private reportRefusal(error: Error): void {
    this.afterRefusal.start(PROBE_EVERY_MS * 3);
    if (WRONG_SERVER.test(error.message)) this.reconnect(error);
    else if (this.afterRefusalLogged.isOver) {
      this.afterRefusalLogged.start(REPEAT_REFUSAL_EVERY_MS);
      this.logger.warn(`Redis refuses commands, going on from memory: ${error.message}`);
    }
  }

  private report(error: unknown): void {
    if (this.failing || this.closed) return;
    this.failing = true;
    this.logger.warn(`Redis is unavailable, going on from memory: ${messageOf(error)}`);
  }
}
