import { Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { linkOptions } from '@tanstack/react-router';
import { Download, KeyRound, LogOut, QrCode, ShieldCheck, UserRoundPen, UserRoundX } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, download, ProblemAlert, signIn, signOut, StatusBadge, useSession } from '../../shared';
import { initialsOf, spacedNumber } from '../kit/customer.words';
import { Headline } from '../kit/fact.views';
import { Disc, Row, Rows } from '../kit/row.views';
import { Screen, Section } from '../kit/screen.view';
import { useAccount } from '../shell/account.context';
import { VerificationRow } from './verification.row';

const SECURITY = [
  {
    action: 'UPDATE_PASSWORD',
    icon: KeyRound,
    title: 'Change password',
    detail: 'You confirm the old one first',
  },
  {
    action: 'CONFIGURE_TOTP',
    icon: ShieldCheck,
    title: 'Set up a second factor',
    detail: 'A code from an authenticator app',
  },
] as const;

export function ProfileScreen(): ReactElement {
  const { firstName, lastName, email, emailVerified, customerNumber, kycStatus } = useAccount().customer;
  const { accountActions } = useSession();
  const name = `${firstName} ${lastName}`.trim();
  const copy = useMutation({
    mutationFn: () => download('my-data.json', api.GET('/api/v1/customers/me/export', { parseAs: 'blob' })),
  });
  const leaving = useMutation({ mutationFn: signOut });
  return (
    <Screen title="Profile">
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
        {accountActions && !emailVerified && <VerificationRow email={email} />}
        <Row
          link={linkOptions({ to: '/profile/details' })}
          disc={<Disc of={UserRoundPen} />}
          title="Your details"
          detail="Name and phone"
        />
        <Row
          link={linkOptions({ to: '/receive' })}
          disc={<Disc of={QrCode} />}
          title="Your number"
          detail={spacedNumber(customerNumber)}
        />
      </Rows>
      <Section title="Security">
        <Rows>
          {SECURITY.map(({ action, icon, title, detail }) => (
            <Row
              key={action}
              disc={<Disc of={icon} />}
              title={title}
              detail={accountActions ? detail : 'Not in this development setup: it needs Keycloak'}
              onClick={accountActions ? () => signIn({ action, hint: email }) : undefined}
            />
          ))}
        </Rows>
      </Section>
      <Section title="Account">
        <Rows>
          <Row
            disc={<Disc of={Download} />}
            title="Download your data"
            isBusy={copy.isPending}
            onClick={copy.mutate}
          />
          <Row
            disc={<Disc of={LogOut} />}
            title="Sign out"
            isBusy={leaving.isPending}
            onClick={leaving.mutate}
          />
          <Row
            link={linkOptions({ to: '/profile/close' })}
            disc={<Disc of={UserRoundX} colour="red" />}
            title="Close your account"
          />
        </Rows>
      </Section>
      <ProblemAlert error={leaving.error ?? copy.error} />
    </Screen>
  );
}
