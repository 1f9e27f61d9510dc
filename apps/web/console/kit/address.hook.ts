import { useLocation, useNavigate, useParams } from '@tanstack/react-router';

export type Filters = Partial<Record<string, string>>;

/** The `$id` of the screen's path. */
export function usePathId(): string {
  const params: Filters = useParams({ strict: false });
  return params.id ?? '';
}

/** The filters in the URL, and a way to change some of them. An empty one is left out. */
export function useFilters(): [Filters, (changes: Filters) => void] {
  const filters = useLocation().search as Filters;
  const navigate = useNavigate();
  const change = (changes: Filters): void =>
    void navigate({ to: '.', search: (now: Filters) => ({ ...now, ...changes }), resetScroll: false });
  return [filters, change];
}

/** Those of the URL's filters that a route takes: the API refuses any other. */
export function pickFilters(filters: Filters, names: string[]): Filters {
  return Object.fromEntries(Object.entries(filters).filter(([name]) => names.includes(name)));
}
