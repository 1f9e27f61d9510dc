import { z } from 'zod';
import { createZodDto, field, issue, shown, toMinor } from '@app/platform';
import type { Asked } from './exchange.rules';

export class ExchangeQuoteRequestDto extends createZodDto(
  z
    .strictObject({
      currency: field.currency,
      toCurrency: field.currency,
      amount: field.amount.meta({ description: 'What you pay. Send either this or `toAmount`.' }).nullish(),
      toAmount: field.amount.meta({ description: 'What you get.' }).nullish(),
    })
    .transform(
      (
        { currency, toCurrency, amount = null, toAmount = null },
        context,
      ): { currency: string; toCurrency: string; asked: Asked } => {
        const refuse = (name: string, ...fault: Parameters<typeof issue>): void =>
          context.addIssue({ code: 'custom', path: [name], ...issue(...fault) });
        if (currency === toCurrency) refuse('toCurrency', 'same_currency', 'must be another currency');
        if (amount !== null && toAmount === null)
          return { currency, toCurrency, asked: { amountMinor: toMinor(amount, currency, context) } };
        if (amount === null && toAmount !== null)
          return {
            currency,
            toCurrency,
            asked: { toAmountMinor: toMinor(toAmount, toCurrency, context, 'toAmount') },
          };
        refuse('amount', 'exactly_one', 'or toAmount is required, and not both', { others: ['toAmount'] });
        return z.NEVER;
      },
    )
    .meta({ id: 'ExchangeQuoteRequest', example: { currency: 'USD', toCurrency: 'EUR', amount: '100.00' } }),
) {}

const quoteId = '019b3a70-51c4-7d2e-9a06-3f8b1c7e4d92';

export class ExchangeQuoteDto extends createZodDto(
  z
    .object({
      id: shown.id,
      currency: z.string(),
      toCurrency: z.string(),
      amount: z.string(),
      toAmount: z.string(),
      rate: z
        .string()
        .meta({ description: 'Units of `toCurrency` for one of `currency`, after the margins.' }),
      midRate: z.string().meta({ description: 'The same with no margin.' }),
      cost: z.string().meta({ description: 'The part of `amount` that `midRate` would not have asked for.' }),
      expiresAt: shown.time,
    })
    .meta({
      id: 'ExchangeQuote',
      example: {
        id: quoteId,
        currency: 'USD',
        toCurrency: 'EUR',
        amount: '100.00',
        toAmount: '89.10',
        rate: '0.891',
        midRate: '0.9',
        cost: '1.00',
        expiresAt: '2026-01-31T09:31:00.000Z',
      },
    }),
) {}

export class ExchangeDto extends createZodDto(
  z.strictObject({ quoteId: field.id }).meta({ id: 'NewExchange', example: { quoteId } }),
) {}

export class ExchangeCurrenciesDto extends createZodDto(
  z
    .object({ items: z.array(z.string()) })
    .meta({ id: 'ExchangeCurrencies', example: { items: ['USD', 'EUR'] } }),
) {}
