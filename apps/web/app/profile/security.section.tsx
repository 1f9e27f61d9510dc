import { useQuery } from '@tanstack/react-query';
import { linkOptions } from '@tanstack/react-router';
import { KeyRound, Lock, ShieldCheck, ShieldOff, ShieldPlus } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, formatDateTime, problemWords, signIn, t, unwrap, useSession } from '../../shared';
import { Disc, Row, Rows } from '../kit/row.views';
import { Section } from '../kit/screen.view';
import { useAccount } from '../shell/account.context';

/** Each of these happens on the identity provider's pages, which ask who it is first. */
export function SecuritySection(): ReactElement {
  const { email: hint } = useAccount().customer;
  const { accountActions } = useSession();
  const factors = useQuery({
    queryKey: ['second factors'],
    queryFn: async () => (await unwrap(api.GET('/api/v1/customers/me/second-factors'))).items,
    enabled: accountActions,
  });
  const needsKeycloak = !accountActions && t('profile.notInThisDevelopment');
  const isOn = !!factors.data?.length;
  const state = factors.data && (isOn ? t('profile.replaceYourPhoneAdd') : t('profile.itOffWithIt'));
  return (
    <Section title={t('profile.security')}>
      <Rows>
        <Row
          link={linkOptions({ to: '/protect' })}
          disc={<Disc of={Lock} colour="red" />}
          title={t('protect.title')}
          detail={t('protect.ways')}
        />
        <Row
          disc={<Disc of={KeyRound} />}
          title={t('profile.changePassword')}
          detail={needsKeycloak || t('profile.youConfirmOldOne')}
          onClick={accountActions ? () => signIn({ action: 'UPDATE_PASSWORD', hint }) : undefined}
        />
        {isOn && (
          <Row disc={<Disc of={ShieldCheck} colour="green" />} title={t('profile.yourSecondFactorOn')} />
        )}
        <Row
          disc={<Disc of={ShieldPlus} />}
          title={isOn ? t('profile.addAnotherPhone') : t('profile.setUpSecondFactor')}
          detail={needsKeycloak || (factors.error ? problemWords(factors.error) : state)}
          onClick={accountActions ? () => signIn({ action: 'CONFIGURE_TOTP', hint }) : undefined}
        />
        {factors.data?.map(({ id, label, createdAt }) => (
          <Row
            key={id}
            disc={<Disc of={ShieldOff} />}
            title={label ? t('profile.removeLabel', { label }) : t('profile.removeThisPhone')}
            detail={t('profile.addedTime', { time: formatDateTime(createdAt) })}
            onClick={() => signIn({ action: `delete_credential:${id}`, hint })}
          />
        ))}
      </Rows>
    </Section>
  );
}
