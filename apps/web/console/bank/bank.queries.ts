import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { api, type Schemas, unwrap } from '../../shared';

export type BankAccount = Schemas['BankAccount'];
export type Statement = Schemas['BankStatement'];
export type Line = Schemas['BankLine'];
export type Movement = Schemas['BankMovement'];
export type PayoutFile = Schemas['PayoutFile'];
export type Report = Schemas['BankReport'];

/** The most that a page of the API has. */
export const MAX_PAGE = 200;
/** For what a worker is busy with. */
export const PROGRESS_MS = 1_500;
/** For what a colleague may change. */
export const REFRESH_MS = 15_000;

export const byId = (id: string): { params: { path: { id: string } } } => ({ params: { path: { id } } });

export function useAccounts(): UseQueryResult<BankAccount[]> {
  return useQuery({
    queryKey: ['bank accounts'],
    queryFn: () => unwrap(api.GET('/api/v1/admin/bank/accounts', { params: { query: { limit: MAX_PAGE } } })),
    select: ({ items }) => items.toSorted((one, other) => one.createdAt.localeCompare(other.createdAt)),
    staleTime: 2_000,
  });
}

export const isActive = ({ status }: BankAccount): boolean => status === 'Active';

export function currenciesOf(accounts: BankAccount[]): string[] {
  return [...new Set(accounts.filter(isActive).map(({ currency }) => currency))];
}

export function readStatement(id: string): Promise<Statement> {
  return unwrap(api.GET('/api/v1/admin/bank/statements/{id}', byId(id)));
}

export function searchLines(
  query: Record<string, string | number | undefined>,
): Promise<Schemas['BankLinePage']> {
  return unwrap(api.GET('/api/v1/admin/bank/lines', { params: { query } }));
}

export function useReport(currency: string): UseQueryResult<Report> {
  return useQuery({
    queryKey: ['bank report', currency],
    // The route's type also allows for CSV, which is not asked for.
    queryFn: async () =>
      (await unwrap(api.GET('/api/v1/admin/bank/report', { params: { query: { currency } } }))) as Report,
  });
}
