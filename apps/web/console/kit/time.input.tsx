import { TextInput, type TextInputProps } from '@mantine/core';
import { type ReactElement, type SyntheticEvent, useState } from 'react';

/** A browser gives no value for a time that is half typed, which must not pass for "none". */
const UNFINISHED = 'unfinished';

/** For a form's `validate`. */
export function timeProblem(value: string): string | null {
  return value === UNFINISHED ? 'Enter both a date and a time.' : null;
}

function localTimeOf(value: string): string {
  const at = new Date(value);
  if (Number.isNaN(at.getTime())) return '';
  return new Date(at.getTime() - at.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

interface TimeInputProps extends Omit<TextInputProps, 'value' | 'onChange'> {
  /** As the API spells a time, or empty. Only the first value is shown: after that, the field has what was typed. */
  value?: string;
  onChange: (value: string) => void;
}

/** A moment, typed in the browser's time zone. Takes a form's `getInputProps`. */
export function TimeInput({ value = '', onChange, ...props }: TimeInputProps): ReactElement {
  const [first] = useState(() => localTimeOf(value));
  const read = ({ currentTarget: input }: SyntheticEvent<HTMLInputElement>): void => {
    if (input.value) onChange(new Date(input.value).toISOString());
    else onChange(input.validity.badInput ? UNFINISHED : '');
  };
  return (
    <TextInput
      type="datetime-local"
      max="9999-12-31T23:59"
      defaultValue={first}
      onChange={read}
      onKeyUp={(event) => event.currentTarget.value || read(event)}
      {...props}
    />
  );
}
