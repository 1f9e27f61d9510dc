import { Button, Group, Table, Text, VisuallyHidden } from '@mantine/core';
import { type QueryKey, useQuery } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import { type MouseEvent, type ReactElement, type ReactNode, useState } from 'react';
import { Loaded } from '../../shared';
import type { Filters } from './address.hook';
import { TextLink } from './link.views';

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ReactNode;
  /** `amount` is aligned right. `text` is cut to fit, and `prose` wraps. `actions` hides its title. */
  kind?: 'amount' | 'text' | 'prose' | 'actions';
}

interface TableProps<Row> {
  /** What a screen reader calls it. */
  label: string;
  columns: Column<Row>[];
  /** Where a row leads. Its first cell becomes the link. */
  linkOf?: (row: Row) => string;
  /** What that page is told in its address. */
  filtersOf?: (row: Row) => Filters;
  /** Stands in place of a table with no rows. */
  empty: ReactNode;
}

export function DataTable<Row>(props: TableProps<Row> & { rows: Row[] }): ReactNode {
  const { label, columns, rows, linkOf, filtersOf, empty } = props;
  const navigate = useNavigate();
  if (rows.length === 0) return empty;

  const follow = ({ target }: MouseEvent, row: Row): void => {
    const isOtherwiseMeant = (target as Element).closest('a, button') ?? getSelection()?.toString();
    if (linkOf && !isOtherwiseMeant) void navigate({ to: linkOf(row), search: filtersOf?.(row) });
  };
  const contentOf = (row: Row, { cell, kind }: Column<Row>, isFirst: boolean): ReactNode => {
    const content = cell(row);
    if (isFirst && linkOf)
      return (
        <TextLink to={linkOf(row)} filters={filtersOf?.(row)}>
          {content}
        </TextLink>
      );
    return kind === 'text' && typeof content === 'string' ? <bdi title={content}>{content}</bdi> : content;
  };
  return (
    // It can take the focus, so that a keyboard can scroll it in a narrow window.
    <div className="table" role="group" aria-label={label} tabIndex={0}>
      <Table
        aria-label={label}
        highlightOnHover={!!linkOf}
        verticalSpacing={10}
        borderColor="var(--hairline)"
      >
        <Table.Thead>
          <Table.Tr>
            {columns.map(({ title, kind }) => (
              <Table.Th key={title} data-kind={kind}>
                {kind === 'actions' ? <VisuallyHidden>{title}</VisuallyHidden> : title}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map((row, place) => (
            <Table.Tr
              key={(row as { id?: string }).id ?? place}
              data-link={linkOf && true}
              onClick={(event) => follow(event, row)}
            >
              {columns.map((column, index) => (
                <Table.Td key={column.title} data-kind={column.kind}>
                  {contentOf(row, column, index === 0)}
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </div>
  );
}

interface PagedTableProps<Row> extends TableProps<Row> {
  /** With the filters in it: when it changes, the table goes back to its first page. */
  queryKey: QueryKey;
  load: (page: { limit: number; cursor?: string }) => Promise<{ items: Row[]; nextCursor: string | null }>;
  pageSize?: number;
  /** For rows that come and go while it is looked at. */
  refreshMs?: number;
}

export function PagedTable<Row>(props: PagedTableProps<Row>): ReactElement {
  return <Pages key={JSON.stringify(props.queryKey)} {...props} />;
}

function Pages<Row>({
  queryKey,
  load,
  pageSize = 25,
  refreshMs,
  ...table
}: PagedTableProps<Row>): ReactElement {
  // The API's cursors only lead on, so those of the pages before are kept.
  const [cursors, setCursors] = useState<string[]>([]);
  const page = { limit: pageSize, cursor: cursors.at(-1) };
  const query = useQuery({
    queryKey: [...queryKey, page],
    queryFn: () => load(page),
    refetchInterval: refreshMs,
    placeholderData: (before) => before,
  });
  const next = query.data?.nextCursor;
  const turnTo = (path: string[]): void => {
    if (!query.isPlaceholderData) setCursors(path);
  };
  return (
    <>
      <Loaded query={query}>{({ items }) => <DataTable rows={items} {...table} />}</Loaded>
      {(next ?? cursors.length > 0) && (
        <Group justify="flex-end" gap="xs" aria-busy={query.isPlaceholderData}>
          <Text size="sm" c="dimmed" mr="auto" aria-live="polite">
            Page {cursors.length + 1}
          </Text>
          <Button
            size="xs"
            variant="default"
            disabled={cursors.length === 0}
            onClick={() => turnTo(cursors.slice(0, -1))}
          >
            Previous
          </Button>
          <Button
            size="xs"
            variant="default"
            disabled={!next}
            onClick={() => next && turnTo([...cursors, next])}
          >
            Next
          </Button>
        </Group>
      )}
    </>
  );
}
