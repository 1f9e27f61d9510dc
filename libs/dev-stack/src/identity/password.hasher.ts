import { createHash, randomBytes, scryptSync, timingSafeEqual } from 'node:crypto';

/** Low, since these are development logins, and the tests make thousands. */
const COST = 1_024;
/** Of a stored hash that names none. */
const UNNAMED_COST = 16_384;

function derive(password: string, salt: string, cost: number): string {
  return scryptSync(password, salt, 32, { cost }).toString('hex');
}

export function hashPassword(password: string): string {
  const salt = randomBytes(16).toString('hex');
  return `${salt}:${derive(password, salt, COST)}:${COST}`;
}

/** Takes as long without a hash as with one, so that the time does not tell which logins exist. */
export function verifyPassword(password: string, stored = `::${COST}`): boolean {
  const [salt = '', hash = '', cost = UNNAMED_COST] = stored.split(':');
  return sameSecret(derive(password, salt, Number(cost)), hash);
}

export function sameSecret(given: string, expected: string): boolean {
  const digest = (value: string): Buffer => createHash('sha256').update(value).digest();
  return timingSafeEqual(digest(given), digest(expected));
}
