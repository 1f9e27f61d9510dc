import { Button, Group, NativeSelect, TextInput } from '@mantine/core';
import { type ReactElement, type SyntheticEvent, useState } from 'react';
import { statusWords } from '../../shared';
import { useFilters } from './address.hook';
import { isId } from './shape.rules';

export type Option = string | { value: string; label: string };

export interface Filter {
  /** Its name in the URL. */
  name: string;
  label: string;
  /** Makes it a choice. A plain string is one of the API's enum values. */
  options?: readonly Option[];
  /** What choosing nothing is called. */
  anyLabel?: string;
  type?: 'date';
  /** Turns what was typed into the API's spelling, or says what is wrong with it. */
  read?: (typed: string) => { value?: string; problem?: string };
  /** The reverse of `read`. */
  show?: (value: string) => string;
}

/** The API reads a bare date as a day in UTC. */
export const PERIOD_FILTERS: Filter[] = [
  { name: 'from', label: 'From (UTC)', type: 'date' },
  { name: 'to', label: 'To (UTC)', type: 'date' },
];

export const ID_FILTER: Pick<Filter, 'read'> = {
  read: (typed) => (isId(typed) ? { value: typed } : { problem: 'Paste the whole id.' }),
};

/** The first field of a `FilterBar` whose text could not be read. */
export function faultyFilter(): HTMLElement | null {
  return document.querySelector('[aria-label=Filters] [aria-invalid=true]');
}

export function optionsOf(options: readonly Option[]): { value: string; label: string }[] {
  return options.map((each) => (typeof each === 'string' ? { value: each, label: statusWords(each) } : each));
}

/** Keeps its values in the URL, where `useFilters` reads them. */
export function FilterBar({ filters }: { filters: Filter[] }): ReactElement {
  const [values, change] = useFilters();
  return (
    <Group gap="xs" align="flex-start" role="group" aria-label="Filters">
      {filters.map((filter) => {
        const { name, label, options, anyLabel = 'Any' } = filter;
        const value = values[name] ?? '';
        const apply = (next: string): void => change({ [name]: next });
        if (!options) return <TypedFilter key={name} filter={filter} value={value} apply={apply} />;
        return (
          <NativeSelect
            key={name}
            size="xs"
            miw={110}
            label={label}
            data={[{ value: '', label: anyLabel }, ...optionsOf(options)]}
            value={value}
            onChange={(event) => apply(event.currentTarget.value)}
          />
        );
      })}
      {filters.some(({ name }) => values[name]) && (
        <Button
          size="xs"
          variant="subtle"
          mt={25}
          onClick={() => change(Object.fromEntries(filters.map(({ name }) => [name, ''])))}
        >
          Clear filters
        </Button>
      )}
    </Group>
  );
}

interface TypedFilterProps {
  filter: Filter;
  value: string;
  apply: (value: string) => void;
}

/** Text applies on Enter, or when the field is left. A date applies as soon as it is whole. */
function TypedFilter({ filter: { label, type, read, show }, value, apply }: TypedFilterProps): ReactElement {
  const fresh = { value, typed: show && value ? show(value) : value };
  const [draft, setDraft] = useState<{ value: string; typed: string; problem?: string }>(fresh);
  if (draft.value !== value) setDraft(fresh);

  const finish = (typed: string): void => {
    const text = typed.trim();
    const { value: next = '', problem } = read && text ? read(text) : { value: text };
    if (problem) setDraft({ value, typed, problem });
    else if (next !== value) apply(next);
    else setDraft(fresh);
  };
  const leave = ({ currentTarget: { validity } }: SyntheticEvent<HTMLInputElement>): void => {
    // A browser gives no value for a date that is half typed or does not exist, which must not pass for "any".
    if (validity.badInput) setDraft({ ...draft, problem: 'This is no whole date.' });
    else finish(draft.typed);
  };
  return (
    <TextInput
      size="xs"
      w={140}
      type={type}
      label={label}
      autoComplete="off"
      value={draft.typed}
      error={draft.problem}
      onChange={({ currentTarget: { value: typed } }) => {
        setDraft({ value, typed });
        if (type === 'date' && /^[1-9]\d{3}-/.test(typed)) finish(typed);
      }}
      onBlur={leave}
      onKeyDown={(event) => event.key === 'Enter' && leave(event)}
    />
  );
}
