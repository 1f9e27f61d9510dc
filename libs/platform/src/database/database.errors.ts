import pg from 'pg';
import { messageOf } from '@app/security';
import { Busy, Unavailable, UnstorableText } from '../errors/common.errors';

/** SQLSTATE classes of an outage or a collision, after which the same statement may succeed. */
const TRANSIENT = /^(?:28|40|53|55|57|58)/;
/**
 * The connection is gone or read-only, or its prepared statements are: `26000` if they were dropped, and `0A000`
 * once a migration has changed the type of a column that one of them selects.
 */
const ENDS_CONNECTION = /^(?:08|25|57P|26000|0A000)/;
const LOCK_NOT_AVAILABLE = '55P03';
const UNTRANSLATABLE_CHARACTER = '22P05';

export function outage(error: unknown): Error {
  return new Unavailable({ cause: `PostgreSQL: ${messageOf(error)}` });
}

export function isRefusedLogin(error: unknown): boolean {
  return error instanceof pg.DatabaseError && (error.code ?? '').startsWith('28');
}

/** With no word from the server, a transaction may still be open on the connection. */
export function endsConnection(error: unknown): boolean {
  return !(error instanceof pg.DatabaseError) || ENDS_CONNECTION.test(error.code ?? '');
}

/** The server's refusal of one statement, as the callers tell refusals apart. */
export function translate(error: pg.DatabaseError): Error {
  const { code = '', message } = error;
  if (code === LOCK_NOT_AVAILABLE) return new Busy({ cause: `PostgreSQL: ${message}` });
  if (code === UNTRANSLATABLE_CHARACTER) {
    // In any language, the message spells the character as bytes.
    const bytes = [...message.matchAll(/0x([\da-f]{2})/g)].map(([, hex]) => hex);
    return new UnstorableText(Buffer.from(bytes.join(''), 'hex').toString());
  }
  return TRANSIENT.test(code) ? outage(error) : error;
}
