import { Text } from '@mantine/core';
import { useMutation, useQueryClient } from '@tanstack/react-query';
import { linkOptions } from '@tanstack/react-router';
import { Download, LogOut, QrCode, UserRoundPen, UserRoundX } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, download, ProblemAlert, signOut, StatusBadge, t, unwrap } from '../../shared';
import { initialsOf, spacedNumber } from '../kit/customer.words';
import { Headline } from '../kit/fact.views';
import { LanguageSelect } from '../kit/language.select';
import { Disc, Row, Rows } from '../kit/row.views';
import { Screen, Section } from '../kit/screen.view';
import { LimitCards } from '../limits/limit.cards';
import { CUSTOMER_KEY, useAccount } from '../shell/account.context';
import { NoticesSection } from './notices.section';
import { SecuritySection } from './security.section';
import { VerificationRow } from './verification.row';

export function ProfileScreen(): ReactElement {
  const { customer, wallets } = useAccount();
  const { firstName, lastName, email, emailVerified, customerNumber, kycStatus } = customer;

  const name = `${firstName} ${lastName}`.trim();
  const copy = useMutation({
    mutationFn: () => download('my-data.json', api.GET('/api/v1/customers/me/export', { parseAs: 'blob' })),
  });
  const leaving = useMutation({ mutationFn: signOut });
  const queryClient = useQueryClient();
  const choosing = useMutation({
    mutationFn: (language: string) => unwrap(api.PATCH('/api/v1/customers/me', { body: { language } })),
    onSuccess: (saved) => queryClient.setQueryData(CUSTOMER_KEY, saved),
  });
  const sendLink = async (): Promise<'Sent' | 'AlreadyVerified' | 'TooOften'> => {
    const { outcome } = await unwrap(api.POST('/api/v1/customers/me/verification-email'));
    await queryClient.invalidateQueries({ queryKey: CUSTOMER_KEY });
    return outcome;
  };
  return (
    <Screen title={t('profile.profile')}>
      <Headline>
        <Disc large colour="brand" of={initialsOf(name)} />
        <div>
          <Text fw={700} size="xl">
            <bdi>{name}</bdi>
          </Text>
          <Text c="dimmed" size="sm">
            {email}
          </Text>
        </div>
        {kycStatus !== 'Unverified' && <StatusBadge status={kycStatus} />}
      </Headline>
      <Rows>
        {!emailVerified && <VerificationRow send={sendLink} />}
        <Row
          link={linkOptions({ to: '/profile/details' })}
          disc={<Disc of={UserRoundPen} />}
          title={t('profile.yourDetails')}
          detail={t('profile.nameAndPhone')}
        />
        <Row
          link={linkOptions({ to: '/receive' })}
          disc={<Disc of={QrCode} />}
          title={t('profile.yourNumber')}
          detail={spacedNumber(customerNumber)}
        />
      </Rows>
      <LimitCards
        isOnProfile
        currencies={wallets.filter(({ status }) => status !== 'Closed').map(({ currency }) => currency)}
      />
      <div className="card">
        <LanguageSelect choose={choosing.mutate} />
      </div>
      <SecuritySection />
      <NoticesSection />
      <Section title={t('profile.account')}>
        <Rows>
          <Row
            disc={<Disc of={Download} />}
            title={t('profile.downloadYourData')}
            isBusy={copy.isPending}
            onClick={copy.mutate}
          />
          <Row
            disc={<Disc of={LogOut} />}
            title={t('profile.signOut')}
            isBusy={leaving.isPending}
            onClick={leaving.mutate}
          />
          <Row
            link={linkOptions({ to: '/profile/close' })}
            disc={<Disc of={UserRoundX} colour="red" />}
            title={t('profile.closeYourAccount')}
          />
        </Rows>
      </Section>
      <ProblemAlert error={leaving.error ?? copy.error ?? choosing.error} />
    </Screen>
  );
}
