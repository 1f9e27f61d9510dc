import type { LoggerService } from '@nestjs/common';
import pino from 'pino';
import pretty from 'pino-pretty';
import { currentContext } from '@app/security';
import { traceIdOf } from '../tracing/span.starter';

export interface LogSettings {
  Level: pino.LevelWithSilent;
  Format: 'json' | 'text';
}

/** Nest's account of its own start-up. */
const FRAMEWORK_CONTEXTS = new Set([
  'NestFactory',
  'InstanceLoader',
  'RoutesResolver',
  'RouterExplorer',
  'NestApplication',
]);

/** Lines are written in the background. Beyond this backlog, as when nothing reads them, new ones are dropped. */
const MAX_UNWRITTEN_BYTES = 32 * 1024 * 1024;
/** Under load, lines are written together. A SIGKILL loses the last moment's. */
const WRITE_BYTES = 8 * 1024;
const FLUSH_EVERY_MS = 20;

let root: pino.Logger = pino({ enabled: false });

/** The process's logger. */
export function log(): pino.Logger {
  return root;
}

export function configureLog(service: string, { Level, Format }: LogSettings): void {
  const options: pino.LoggerOptions = {
    level: Level,
    base: { service, pid: process.pid },
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  };
  root = pino(options, Format === 'json' ? jsonLines() : readableLines());
}

/** One for the process. The log is configured twice at start, and two buffers could be written in either order. */
let jsonOutput: pino.DestinationStream | undefined;

function jsonLines(): pino.DestinationStream {
  return (jsonOutput ??= pino.destination({
    sync: false,
    minLength: WRITE_BYTES,
    periodicFlush: FLUSH_EVERY_MS,
    maxLength: MAX_UNWRITTEN_BYTES,
  }));
}

function readableLines(): pino.DestinationStream {
  return pretty({
    sync: true,
    singleLine: true,
    ignore: 'pid,service,method,route,status',
    messageFormat: '[{service}] {msg}',
  });
}

/** Sends Nest's `Logger`, which modules and libraries use, to pino, with the request being served. */
export const nestLogger: LoggerService = {
  verbose: writer('trace'),
  debug: writer('debug'),
  log: writer('info'),
  warn: writer('warn'),
  error: writer('error'),
  fatal: writer('fatal'),
};

function writer(level: pino.Level): (message: unknown, ...rest: unknown[]) => void {
  return (message, ...rest) => {
    const context = rest.findLast((each) => typeof each === 'string');
    const { requestId, sharedRequestIds, trace, caller } = currentContext() ?? {};
    const isChatter = level === 'info' && FRAMEWORK_CONTEXTS.has(context ?? '');
    const text = message instanceof Error ? message.message : String(message);
    root[isChatter ? 'trace' : level](
      { context, requestId, sharedRequestIds, traceId: traceIdOf(trace), caller: caller?.id },
      '%s',
      text,
    );
  };
}
