import type { Payment } from './simulated.bank';

/** `other` is another customer's reference. */
export type Mangling = (reference: string, other: string) => Pick<Payment, 'texts' | 'creditorReference'>;

/** What people and banks make of a reference, and still names one customer for certain. */
export const READABLE = {
  'in its own field': (reference) => ({ creditorReference: reference }),
  'in lower case': (reference) => ({ texts: [reference.toLowerCase()] }),
  'in groups of four': (reference) => ({ texts: [reference.replace(/.{4}/g, '$& ')] }),
  'broken over two lines': (reference) => ({
    texts: [`Top-up ${reference.slice(0, 7)}`, reference.slice(7)],
  }),
  'among other words': (reference) => ({ texts: [`SEPA/${reference}/invoice 20260131`] }),
  'given twice': (reference) => ({ texts: [reference], creditorReference: reference }),
} satisfies Record<string, Mangling>;

export const UNREADABLE = {
  missing: () => ({ texts: ['For my wallet'] }),
  'with a wrong digit': (reference) => ({
    texts: [reference.replace(/\d$/, (digit) => String((Number(digit) + 1) % 10))],
  }),
  'cut short': (reference) => ({ texts: [reference.slice(0, -1)] }),
  "replaced by another's bare number": (_, other) => ({ texts: [other.slice(5)] }),
  "after another's": (reference, other) => ({ texts: [other, reference] }),
} satisfies Record<string, Mangling>;
