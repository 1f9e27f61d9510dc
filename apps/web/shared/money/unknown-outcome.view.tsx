import { Alert, Button, Group, Stack, Text } from '@mantine/core';
import { CircleHelp } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { problemWords } from '../api/problem.words';
import { DateTime } from '../display/date.view';
import type { Confirmation } from './confirmation.hook';

interface UnknownOutcomeProps {
  confirmation: Confirmation<unknown>;
  /** Where it is listed if it went through. */
  among?: string;
}

/** Stands in place of a form while its confirmation's outcome is unknown. Shows nothing otherwise. */
export function UnknownOutcome({ confirmation, among = 'the transactions' }: UnknownOutcomeProps): ReactNode {
  const [isGivingUp, setGivingUp] = useState(false);
  const { state, checkAgain, forget } = confirmation;
  if (state.status !== 'unknown') return null;
  return (
    <Stack>
      <Alert color="yellow" icon={<CircleHelp size={20} />} title="We do not know yet if this went through">
        <Stack gap="xs">
          <div>
            <Text fw={600}>{state.stored.summary}</Text>
            <Text size="sm">
              Confirmed <DateTime value={state.stored.confirmedAt} />
            </Text>
          </div>
          <Text size="sm">
            {state.isPending
              ? 'It has arrived, and is still being worked on. Checking again is safe: it cannot happen twice.'
              : 'Checking again is safe. If it never arrived, it is carried out now, and it cannot happen twice.'}
          </Text>
          {state.error !== undefined && <Text size="sm">{problemWords(state.error)}</Text>}
        </Stack>
      </Alert>
      <Group grow>
        <Button onClick={checkAgain} loading={state.isChecking}>
          Check again
        </Button>
        <Button variant="default" aria-expanded={isGivingUp} onClick={() => setGivingUp(!isGivingUp)}>
          Stop checking
        </Button>
      </Group>
      {isGivingUp && (
        <Stack gap="xs">
          <Text size="sm">
            This does not cancel it. Look for it among {among} before you enter it again, or it may happen
            twice.
          </Text>
          <Button
            color="red"
            variant="light"
            onClick={() => {
              setGivingUp(false);
              forget();
            }}
          >
            I have looked: stop checking
          </Button>
        </Stack>
      )}
    </Stack>
  );
}
