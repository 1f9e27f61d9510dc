import { Adapter } from '../../examples/payment-adapter/adapter';
import { BankClient, type PayoutResult } from '../../examples/payment-adapter/bank.client';
import { SimulatedBank } from '../../examples/payment-adapter/simulated.bank';

const PAYOUT = { amount: '5.00', currency: 'USD', destination: 'slow-account' };

afterEach(() => jest.restoreAllMocks());

/** Runs a round for each second, with one withdrawal waiting. */
async function run(
  seconds: number,
  resultAt: (second: number) => PayoutResult,
  { hasFeed = true, endsAt = Infinity } = {},
) {
  let second = 0;
  const [asked, steps] = [[], []];
  const isWaiting = () => second < endsAt && !steps.includes('/w/settle');
  jest.spyOn(Date, 'now').mockImplementation(() => second * 1000);
  jest.spyOn(console, 'log').mockImplementation();
  const errors = jest.spyOn(console, 'error').mockImplementation().mock.calls;
  const wallet = {
    newlyProcessing: () => (hasFeed ? Promise.resolve([]) : Promise.reject(new Error('off'))),
    processing: () => (isWaiting() ? ['w'] : []),
    post(path: string) {
      const status = isWaiting() ? 200 : 409;
      steps.push(path);
      return { status, body: PAYOUT };
    },
  };
  const bank = { pay: () => (asked.push(second), resultAt(second)), notices: () => [] };
  const adapter = new Adapter(wallet as never, bank as never);
  for (; second < seconds; second++) await adapter.round();
  return { asked, steps, errors };
}

describe('a payout that the bank has not finished', () => {
  it.each([true, false])(
    'is no error, and is asked about ever more rarely (with a feed: %s)',
    async (hasFeed) => {
      const paidLate = (second: number): PayoutResult =>
        second < 2_000 ? { status: 'pending' } : { status: 'paid', reference: 'r' };

      const { asked, steps, errors } = await run(3_000, paidLate, { hasFeed });

      expect(asked).toEqual([0, 2, 6, 14, 30, 62, 126, 254, 510, 1_022, 1_622, 2_222]);
      expect([steps.filter((step) => step !== '/w/claim'), steps.at(-1), errors]).toEqual([
        ['/w/settle'],
        '/w/settle',
        [],
      ]);
    },
  );

  it('is forgotten once an officer has ended it', async () => {
    const { asked, steps } = await run(100, () => ({ status: 'pending' }), { endsAt: 5 });

    expect([asked, steps]).toEqual([[0, 2], Array(3).fill('/w/claim')]);
  });

  it('is paid once by the simulated bank', async () => {
    const simulated = new SimulatedBank();
    const bank = new BankClient(await simulated.start());
    const statuses = [];

    for (let ask = 0; ask < 3; ask++) statuses.push((await bank.pay('w', PAYOUT)).status);
    simulated.stop();

    expect([statuses, simulated.books.length]).toEqual([['pending', 'paid', 'paid'], 1]);
  });
});
