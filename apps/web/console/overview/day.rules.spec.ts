import { daysOf } from './day.rules';

const line = (type: string, status: string, amount: string, fees: string) => ({
  day: '2026-03-01',
  type,
  status,
  count: 1,
  amount,
  fees,
});

it('gives every day of the period what was completed in it, exactly, less the fees given back', () => {
  const items = [
    line('Transfer', 'Completed', '90071992547409.93', '3.00'),
    line('Transfer', 'InReview', '5.00', '1.00'),
    line('Withdrawal', 'Completed', '7.00', '0.50'),
    line('Exchange', 'Completed', '4.00', '0.00'),
    line('Reversal', 'Completed', '2.00', '1.25'),
  ];

  const days = daysOf({
    currency: 'USD',
    from: '2026-02-28T18:00:00.000Z',
    to: '2026-03-01T09:00:00.000Z',
    items,
  });

  expect(days).toEqual([
    { day: '2026-02-28', Transfer: 0n, Deposit: 0n, Withdrawal: 0n, Exchange: 0n, Fees: 0n },
    {
      day: '2026-03-01',
      Transfer: 9007199254740993n,
      Deposit: 0n,
      Withdrawal: 700n,
      Exchange: 400n,
      Fees: 225n,
    },
  ]);
});
