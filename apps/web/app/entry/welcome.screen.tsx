import { Anchor, Button, Stack, Text, Title } from '@mantine/core';
import { Link, useLocation } from '@tanstack/react-router';
import { HandCoins, ReceiptText, Send } from 'lucide-react';
import type { ReactElement } from 'react';
import { chooseLanguage, signIn, SignInError, t, usePageTitle } from '../../shared';
import { LanguageSelect } from '../kit/language.select';
import { Disc, Row, Rows } from '../kit/row.views';
import { Frame } from '../shell/frame.view';

function headlineFor(path: string): string {
  if (/^\/requests\/[\da-f-]{36}/.test(path)) return t('start.signInSeeThis');
  return path === '/send' ? t('start.signInSendMoney') : t('start.sendRequestMoneyIn');
}

/** Stands in for any screen while nobody is signed in. Both ways in end at that screen. */
export function WelcomeScreen(): ReactElement {
  const { pathname, searchStr } = useLocation();
  usePageTitle(t('start.welcome'));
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
            title={t('start.payByNumberOr')}
            detail={t('start.seeWhoGetsIt')}
          />
          <Row
            disc={<Disc of={HandCoins} colour="brand" />}
            title={t('start.askBePaid')}
            detail={t('start.shareLinkOrQR')}
          />
          <Row
            disc={<Disc of={ReceiptText} colour="brand" />}
            title={t('start.noSurprises')}
            detail={t('start.anyFeeShownFirst')}
          />
        </Rows>
        <Stack gap="sm">
          <Button size="lg" fz="md" onClick={() => signIn()}>
            {t('start.signIn')}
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
            {t('start.createAnAccount')}
          </Button>
        </Stack>
        <Text ta="center">
          <Anchor component={Link} to="/forgot-password" size="sm" fw={600}>
            {t('start.forgotYourPassword')}
          </Anchor>
        </Text>
        <LanguageSelect choose={chooseLanguage} />
      </Stack>
    </Frame>
  );
}
