import { Box, Button, Loader, Stack, Text } from '@mantine/core';
import { Link, type LinkOptions } from '@tanstack/react-router';
import { ChevronRight, type LucideIcon } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { ProblemAlert, t } from '../../shared';

interface DiscProps {
  /** An icon, or a few letters. */
  of: LucideIcon | string;
  colour?: 'brand' | 'green' | 'yellow' | 'red';
  large?: boolean;
}

export function Disc({ of: Sign, colour, large }: DiscProps): ReactElement {
  const colours = colour && {
    '--disc-background': `var(--mantine-color-${colour}-light)`,
    '--disc-colour': `var(--mantine-color-${colour}-light-color)`,
  };
  return (
    <Box
      component="span"
      className="disc"
      mod={{ large, long: typeof Sign === 'string' && Sign.length > 2 }}
      __vars={colours}
      aria-hidden
    >
      {typeof Sign === 'string' ? Sign : <Sign size={large ? 28 : 20} />}
    </Box>
  );
}

export function Rows({ children }: { children: ReactNode }): ReactElement {
  return <ul className="card rows">{children}</ul>;
}

interface RowProps {
  disc: ReactNode;
  title: string;
  detail?: ReactNode;
  /** At the far side. By default, an arrow if the row leads somewhere. */
  end?: ReactNode;
  link?: LinkOptions;
  onClick?: () => void;
  isBusy?: boolean;
}

export function Row({ disc, title, detail, end, link, onClick, isBusy }: RowProps): ReactElement {
  const arrow = (link ?? onClick) && <ChevronRight size={18} color="var(--mantine-color-dimmed)" />;
  const content = (
    <>
      {disc}
      <Box component="span" className="row-words">
        <Text span display="block" fw={600} fz={15}>
          <bdi>{title}</bdi>
        </Text>
        {detail && (
          <Text span size="sm" c="dimmed" lineClamp={end ? 2 : undefined}>
            {detail}
          </Text>
        )}
      </Box>
      <Stack component="span" gap={2} align="flex-end" flex="none" ms="auto" fw={600} fz={15}>
        {isBusy ? <Loader size={18} /> : (end ?? arrow)}
      </Stack>
    </>
  );
  if (link)
    return (
      <li>
        <Link {...link} className="row">
          {content}
        </Link>
      </li>
    );
  if (!onClick) return <li className="row">{content}</li>;
  return (
    <li>
      <button type="button" className="row" onClick={() => isBusy || onClick()} aria-busy={isBusy}>
        {content}
      </button>
    </li>
  );
}

interface Pages {
  hasNextPage: boolean;
  isFetchingNextPage: boolean;
  isFetchNextPageError: boolean;
  error: unknown;
  fetchNextPage: () => unknown;
}

export function ShowMore({ pages }: { pages: Pages }): ReactNode {
  if (!pages.hasNextPage) return null;
  return (
    <>
      <ProblemAlert error={pages.isFetchNextPageError && pages.error} />
      <Button variant="default" loading={pages.isFetchingNextPage} onClick={() => void pages.fetchNextPage()}>
        {t('common.showMore')}
      </Button>
    </>
  );
}
