import { createHash, randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';

const derive = promisify<string, string, number, Buffer>(scrypt);

export async function hashPassword(
  password: string,
  salt = randomBytes(16).toString('hex'),
): Promise<string> {
  return `${salt}:${(await derive(password, salt, 32)).toString('hex')}`;
}

/** Takes as long without a hash as with one, so that the time does not tell which logins exist. */
export async function verifyPassword(password: string, hash = ''): Promise<boolean> {
  return sameSecret(await hashPassword(password, hash.split(':')[0]), hash);
}

export function sameSecret(given: string, expected: string): boolean {
  const digest = (value: string): Buffer => createHash('sha256').update(value).digest();
  return timingSafeEqual(digest(given), digest(expected));
}
