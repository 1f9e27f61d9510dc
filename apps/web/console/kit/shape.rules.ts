import { digitsOf } from '@app/money';

export function isId(text: string): boolean {
  return /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(text);
}

/** The eight digits of what was typed, if it is a customer number. As in the API, spaces and dashes do not count. */
export function customerNumberOf(typed: string): string | undefined {
  return /^\d{8}$/.exec(digitsOf(typed))?.[0];
}

/** One of the API's amounts in minor units. It writes each with all of its currency's decimal places. */
export function minorOf(amount: string): bigint {
  return BigInt(amount.replace('.', ''));
}

/** As `shortId` writes it, or typed with three dots. */
export function isShortId(text: string): boolean {
  return /^[0-9a-f]{8}(?:…|\.{3})[0-9a-f]{8}$/i.test(text);
}
