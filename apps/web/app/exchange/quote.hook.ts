import { useDebouncedValue } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { api, type Schemas, unwrap } from '../../shared';

/** The API gives a customer 60 quotes a minute. */
const TYPING_PAUSE_MS = 600;
const TICK_MS = 250;
/** So that a quote that comes all but run out does not start a flood of new ones. */
const SHORTEST_LIFE_MS = 2_000;

export type Terms = Schemas['ExchangeQuoteRequest'];
/** `endsAtMs` is by this device's clock. */
export type Quote = Schemas['ExchangeQuote'] & { endsAtMs: number };

export interface Quoting {
  /** Only one that is for the present terms. */
  quote?: Quote;
  secondsLeft: number;
  /** It has taken the place of an earlier one for the same terms. */
  isRenewed: boolean;
  isAsking: boolean;
  error: unknown;
  renew: () => void;
}

async function askForQuote(body: Terms): Promise<Quote> {
  const sent = api.POST('/api/v1/transactions/exchanges/quote', { body });
  const quote = await unwrap(sent);
  // The device's clock may be wrong. The server's is given in whole seconds, cut off.
  const serverMs = Date.parse((await sent).response.headers.get('Date') ?? '') + 1_000 || Date.now();
  const lifeMs = Math.max(Date.parse(quote.expiresAt) - serverMs, SHORTEST_LIFE_MS);
  return { ...quote, endsAtMs: Date.now() + lifeMs };
}

/** A quote for what is typed, and a new one whenever it runs out. While `isHeld`, it stays as it is. */
export function useQuote(terms: Terms | undefined, isHeld: boolean): Quoting {
  const typed = JSON.stringify(terms);
  const [settled] = useDebouncedValue(typed, TYPING_PAUSE_MS);
  const isWanted = !!terms && typed === settled && !isHeld;
  const { data, error, isFetching, refetch } = useQuery({
    queryKey: ['exchange quote', typed],
    queryFn: () => askForQuote(terms as Terms),
    enabled: isWanted,
    staleTime: Infinity,
    gcTime: 0,
    retry: false,
  });
  const quote = error ? undefined : data;

  const [nowMs, setNowMs] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNowMs(Date.now()), TICK_MS);
    return () => clearInterval(timer);
  }, []);
  const secondsLeft = quote ? Math.max(0, Math.floor((quote.endsAtMs - nowMs) / 1_000)) : 0;
  const hasRunOut = isWanted && !!quote && quote.endsAtMs <= nowMs;
  useEffect(() => {
    if (hasRunOut && !isFetching) void refetch();
  }, [hasRunOut, isFetching, refetch]);

  const [first, setFirst] = useState<{ typed: string; id?: string }>({ typed });
  if (first.typed !== typed || (quote && !first.id)) setFirst({ typed, id: quote?.id });

  return {
    quote,
    secondsLeft,
    isRenewed: !!quote && quote.id !== first.id,
    isAsking: !!terms && (typed !== settled || isFetching || hasRunOut),
    error: !isFetching && error,
    renew: () => void refetch(),
  };
}
