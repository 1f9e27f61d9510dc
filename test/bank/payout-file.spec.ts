import { writePayoutFile } from '../../apps/bank/src/payouts/pain.writer';
import { PAYOUT_FILE } from './payout.file';

describe('a payout file', () => {
  const text = writePayoutFile(PAYOUT_FILE);
  const all = (name: string) =>
    [...text.matchAll(new RegExp(`<${name}\\b[^>]*>([^<]*)`, 'g'))].map(([, value]) => value);

  it('counts and sums its payouts exactly, and names each by its id', () => {
    expect([all('NbOfTxs'), all('CtrlSum'), all('InstdAmt')]).toEqual([
      ['4', '4'],
      ['1000000020.09', '1000000020.09'],
      ['19.99', '0.01', '999999999.99', '0.10'],
    ]);
    expect(all('EndToEndId')).toEqual(PAYOUT_FILE.payouts.map(({ id }) => id.replaceAll('-', '')));
  });

  it("has only SEPA's characters, within its lengths", () => {
    expect(all('Nm').slice(1)).toEqual([
      'Muller + Sohne',
      'Cagri Ozturk',
      'Ivan Petrov',
      's'.repeat(70),
      'NOTPROVIDED',
    ]);
    expect(all('Ustrd')).toEqual(['/Ustrd x a 1', `EUR ${'x'.repeat(136)}`]);
    expect(text.replace(/<[^<>]*>|\n/g, '')).toMatch(/^[a-zA-Z0-9/?:().,'+ -]+$/);
  });

  it.each([[[]], [[0n]], [[100_000_000_000n]]])(
    'is not written for payouts that SEPA cannot carry (%#)',
    (amounts) => {
      const payouts = amounts.map((amountMinor) => ({ ...PAYOUT_FILE.payouts[0], amountMinor }));
      expect(() => writePayoutFile({ ...PAYOUT_FILE, payouts })).toThrow(RangeError);
    },
  );
});
