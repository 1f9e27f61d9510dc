import { randomUUID } from 'node:crypto';
import { IBAN } from './bank.files';

const payout = (amountMinor: bigint, name: string, text: string, bic?: string) => ({
  id: randomUUID(),
  amountMinor,
  text,
  to: { name, iban: 'nl91 abna 0417 1643 00', bic },
});

export const PAYOUT_FILE = {
  id: randomUUID(),
  createdAt: new Date('2026-03-02T09:30:00.123Z'),
  from: { name: 'Müller & Söhne', iban: IBAN },
  payouts: [
    payout(1999n, 'Çağrı Öztürk', '</Ustrd><x a="1">', 'ABNANL2A'),
    payout(1n, 'Иван Петров', ''),
    payout(99_999_999_999n, 'ß'.repeat(70), `€\n${'x'.repeat(500)}`),
    payout(10n, '\u200b', '_'),
  ],
};
