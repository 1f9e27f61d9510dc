import { Button, List, Stack, Text } from '@mantine/core';
import { Link } from '@tanstack/react-router';
import type { ReactElement } from 'react';
import { signIn, t } from '../../shared';
import { Screen } from '../kit/screen.view';
import { Frame } from '../shell/frame.view';
import { LockQuestion, SignOutQuestion } from './protection.questions';

export function ProtectionScreen(): ReactElement {
  return (
    <Screen title={t('protect.title')} back="/profile">
      <Stack className="card">
        <Text>{t('protect.lockIf')}</Text>
        <LockQuestion />
      </Stack>
      <Stack className="card">
        <Text>{t('protect.signOutIf')}</Text>
        <SignOutQuestion />
      </Stack>
    </Screen>
  );
}

export function LockedScreen(): ReactElement {
  return (
    <Frame>
      <Screen title={t('protect.locked')} lead={t('protect.lockedLead')}>
        <div className="card">
          <List type="ordered" spacing="sm">
            <List.Item>{t('protect.newPasswordNow')}</List.Item>
            <List.Item>{t('protect.reportPayments')}</List.Item>
            <List.Item>{t('protect.contactToUnlock')}</List.Item>
          </List>
        </div>
        <WaysBack returnTo="/app/activity" />
      </Screen>
    </Frame>
  );
}

export function SignedOutScreen(): ReactElement {
  return (
    <Frame>
      <Screen title={t('protect.signedOut')} lead={t('protect.signedOutLead')}>
        <WaysBack returnTo="/app/" />
      </Screen>
    </Frame>
  );
}

/** The new password comes by a mailed link, since a thief may have changed the old one. */
function WaysBack({ returnTo }: { returnTo: string }): ReactElement {
  return (
    <Stack gap="sm">
      <Button component={Link} to="/forgot-password" size="md">
        {t('protect.choosePassword')}
      </Button>
      <Button size="md" variant="default" onClick={() => signIn({ returnTo })}>
        {t('start.signIn')}
      </Button>
    </Stack>
  );
}
