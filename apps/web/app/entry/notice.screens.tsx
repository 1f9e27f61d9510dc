import { Button } from '@mantine/core';
import { Link } from '@tanstack/react-router';
import type { ReactElement } from 'react';
import { Screen } from '../kit/screen.view';
import { Frame } from '../shell/frame.view';

export function ClosedScreen(): ReactElement {
  return (
    <Notice
      title="Your account is closed"
      lead="You have been signed out. Thank you for having been with us."
    />
  );
}

export function NotFoundScreen(): ReactElement {
  return (
    <Notice title="There is no such page" lead="If you followed a link, check that you have all of it." />
  );
}

function Notice(words: { title: string; lead: string }): ReactElement {
  return (
    <Frame>
      <Screen {...words}>
        <Button component={Link} to="/" size="md" variant="default">
          Go to the start
        </Button>
      </Screen>
    </Frame>
  );
}
