import { Alert, Button, Group, Stack, Text } from '@mantine/core';
import { CircleHelp } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { problemWords } from '../api/problem.words';
import { DateTime } from '../display/date.view';
import { rich, t } from '../words/message.list';
import type { Confirmation } from './confirmation.hook';

interface UnknownOutcomeProps {
  confirmation: Confirmation<unknown>;
  /** Where it is listed if it went through, in the page's language. */
  among?: string;
}

/** Stands in place of a form while its confirmation's outcome is unknown. Shows nothing otherwise. */
export function UnknownOutcome({
  confirmation,
  among = t('common.theTransactions'),
}: UnknownOutcomeProps): ReactNode {
  const [isGivingUp, setGivingUp] = useState(false);
  const { state, checkAgain, forget } = confirmation;
  if (state.status !== 'unknown') return null;
  return (
    <Stack>
      <Alert color="yellow" icon={<CircleHelp size={20} />} title={t('home.weDoNotKnow')}>
        <Stack gap="xs">
          <div>
            <Text fw={600}>{state.stored.summary}</Text>
            <Text size="sm">
              {rich('common.confirmedTime', { time: <DateTime value={state.stored.confirmedAt} /> })}
            </Text>
          </div>
          <Text size="sm">
            {state.isPending ? t('common.itHasArrivedStill') : t('common.checkingAgainSafeIf')}
          </Text>
          {state.error !== undefined && <Text size="sm">{problemWords(state.error)}</Text>}
        </Stack>
      </Alert>
      <Group grow>
        <Button onClick={checkAgain} loading={state.isChecking}>
          {t('common.checkAgain')}
        </Button>
        <Button variant="default" aria-expanded={isGivingUp} onClick={() => setGivingUp(!isGivingUp)}>
          {t('common.stopChecking')}
        </Button>
      </Group>
      {isGivingUp && (
        <Stack gap="xs">
          <Text size="sm">{t('common.thisDoesNotCancel', { among })}</Text>
          <Button
            color="red"
            variant="light"
            onClick={() => {
              setGivingUp(false);
              forget();
            }}
          >
            {t('common.iHaveLookedStop')}
          </Button>
        </Stack>
      )}
    </Stack>
  );
}
