import { Button, Stack } from '@mantine/core';
import type { UseFormReturnType } from '@mantine/form';
import { type ReactElement, type ReactNode, useRef } from 'react';
import { fieldProblems, ProblemAlert } from '../../shared';

interface FormProps<Values> {
  form: UseFormReturnType<Values>;
  onSubmit: (values: Values) => void;
  submit: string;
  isBusy: boolean;
  /** The server's refusal. It is shown below the fields, unless it is about one of them. */
  error?: unknown;
  children: ReactNode;
}

export function Form<Values extends object>(props: FormProps<Values>): ReactElement {
  const { form, onSubmit, submit, isBusy, error, children } = props;
  const element = useRef<HTMLFormElement>(null);
  const isAboutField = Object.keys(fieldProblems(error)).some((field) => field in form.values);
  const focusFault = (errors: object): void =>
    element.current
      ?.querySelector<HTMLElement>(
        Object.keys(errors)
          .map((path) => `[data-path="${path}"]`)
          .join(),
      )
      ?.focus();
  const submitOnce = (values: Values): void => {
    if (!isBusy) onSubmit(values);
  };
  return (
    <form ref={element} noValidate onSubmit={(event) => form.onSubmit(submitOnce, focusFault)(event)}>
      <Stack className="card">
        {children}
        {!isAboutField && <ProblemAlert error={error} />}
        <Button type="submit" size="md" mt={4} loading={isBusy}>
          {submit}
        </Button>
      </Stack>
    </form>
  );
}
