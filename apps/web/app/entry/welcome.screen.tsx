import { Anchor, Button, Stack, Text, Title } from '@mantine/core';
import { Link, useLocation } from '@tanstack/react-router';
import { HandCoins, ReceiptText, Send } from 'lucide-react';
import type { ReactElement } from 'react';
import { signIn, SignInError, usePageTitle } from '../../shared';
import { Disc, Row, Rows } from '../kit/row.views';
import { Frame } from '../shell/frame.view';

function headlineFor(path: string): string {
  if (/^\/requests\/[\da-f-]{36}/.test(path)) return 'Sign in to see this request';
  return path === '/send' ? 'Sign in to send money' : 'Send and request money in seconds';
}

/** Stands in for any screen while nobody is signed in. Both ways in end at that screen. */
export function WelcomeScreen(): ReactElement {
  const { pathname, searchStr } = useLocation();
  usePageTitle('Welcome');
  return (
    <Frame>
      <Stack gap="lg">
        <Title order={1} fz={34} lh={1.12} lts="-0.03em" mt="lg">
          {headlineFor(pathname)}
        </Title>
        <SignInError />
        <Rows>
          <Row
            disc={<Disc of={Send} colour="brand" />}
            title="Pay by number or link"
            detail="See who gets it before you send"
          />
          <Row
            disc={<Disc of={HandCoins} colour="brand" />}
            title="Ask to be paid"
            detail="Share a link or a QR code"
          />
          <Row
            disc={<Disc of={ReceiptText} colour="brand" />}
            title="No surprises"
            detail="Any fee is shown first"
          />
        </Rows>
        <Stack gap="sm">
          <Button size="lg" fz="md" onClick={() => signIn()}>
            Sign in
          </Button>
          <Button
            size="lg"
            fz="md"
            variant="default"
            renderRoot={(props) => (
              <Link
                to="/sign-up"
                search={{ next: pathname === '/' ? undefined : pathname + searchStr }}
                {...props}
              />
            )}
          >
            Create an account
          </Button>
        </Stack>
        <Text ta="center">
          <Anchor component={Link} to="/forgot-password" size="sm" fw={600}>
            Forgot your password?
          </Anchor>
        </Text>
      </Stack>
    </Frame>
  );
}
