import { Button } from '@mantine/core';
import { Link } from '@tanstack/react-router';
import type { ReactElement } from 'react';
import { t } from '../../shared';
import { Screen } from '../kit/screen.view';
import { Frame } from '../shell/frame.view';

export function ClosedScreen(): ReactElement {
  return <Notice title={t('start.yourAccountClosed')} lead={t('start.youHaveBeenSigned')} />;
}

export function NotFoundScreen(): ReactElement {
  return <Notice title={t('start.thereNoSuchPage')} lead={t('start.ifYouFollowedLink')} />;
}

function Notice(words: { title: string; lead: string }): ReactElement {
  return (
    <Frame>
      <Screen {...words}>
        <Button component={Link} to="/" size="md" variant="default">
          {t('start.goStart')}
        </Button>
      </Screen>
    </Frame>
  );
}
