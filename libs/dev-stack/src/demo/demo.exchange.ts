import { DAY_MS } from '@app/platform';
import { FOR_THE_DEMO, say, type Transaction } from './demo.client';
import type { Scene } from './demo.queues';

/** Made up, by the base. */
const RATES: Record<string, Record<string, string> | undefined> = {
  USD: { EUR: '0.92', TRY: '43.5' },
  EUR: { USD: '1.087', TRY: '47.3' },
};
const PATH = 'admin/transactions/rates';

/** Sets the rates that nobody has set, and exchanges a little. */
export async function fillRates({ demo, officer, receiver, currency }: Scene): Promise<void> {
  const { items } = (
    await demo.expect<{ items: { currency: string; status: string }[] }>(200, PATH, { token: officer })
  ).body;
  const offered = (
    await demo.expect<{ items: string[] }>(200, 'wallets/currencies', { token: receiver.token })
  ).body.items;
  const unset = Object.entries(RATES[currency] ?? {}).filter(
    ([code]) =>
      offered.includes(code) && !items.some((each) => each.currency === code && each.status !== 'Expired'),
  );
  for (const [code, rate] of unset) {
    const body = {
      rate,
      marginBasisPoints: 50,
      validUntil: new Date(Date.now() + 6 * DAY_MS),
      ...FOR_THE_DEMO,
    };
    const { status } = await demo.expect([200, 202], `${PATH}/${code}`, {
      token: await demo.asAdmin(),
      method: 'PUT',
      body,
    });
    if (status === 202)
      await demo.expect(200, `${PATH}/${code}/approve`, { token: officer, body: FOR_THE_DEMO });
    say('Rate', `1 ${currency} is ${rate} ${code} for six days, less a margin of 0.5%`);
  }

  const [toCurrency] = unset[0] ?? [];
  if (!toCurrency) return;
  const { token } = receiver;
  const quote = await demo.expect<{ id: string; toAmount: string }>(200, 'transactions/exchanges/quote', {
    token,
    body: { currency, toCurrency, amount: '5' },
  });
  const { body } = await demo.expect<Transaction>([201, 202], 'transactions/exchanges', {
    token,
    body: { quoteId: quote.body.id },
  });
  say(
    'Exchange',
    `the receiver pays ${body.amount} ${currency} for ${quote.body.toAmount} ${toCurrency}: ${body.status}`,
  );
}
