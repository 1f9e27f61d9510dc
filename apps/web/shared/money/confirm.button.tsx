import { Button, type ButtonProps, type ElementProps } from '@mantine/core';
import { type ReactElement, useEffect, useState } from 'react';

/** Longer than the slowest double tap, and shorter than reading what is confirmed. */
const ARMED_AFTER_MS = 1_000;

/**
 * For what cannot be taken back. It takes no press in its first moment, which would be the second half of the press
 * that brought it up. Give it a new `key` when what it confirms changes.
 */
export function ConfirmButton({
  onClick,
  ...props
}: ButtonProps & ElementProps<'button', keyof ButtonProps>): ReactElement {
  const [isArmed, setArmed] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setArmed(true), ARMED_AFTER_MS);
    return () => clearTimeout(timer);
  }, []);
  return (
    <Button
      {...props}
      aria-disabled={!isArmed}
      onClick={(event) => (isArmed ? onClick?.(event) : event.preventDefault())}
    />
  );
}
