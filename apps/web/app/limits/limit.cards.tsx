import { Button, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link } from '@tanstack/react-router';
import type { ReactElement, ReactNode } from 'react';
import { api, Failed, formatMoney, type Schemas, t, unwrap, useSession } from '../../shared';
import { difference, exceeds } from '../payments/sum.rules';
import { MONEY_KEY, useAccount } from '../shell/account.context';

type Limit = Schemas['OwnLimit'];

interface Props {
  currencies: string[];
  /** The profile has the row that verifies the email. Elsewhere, the customer is about to add money. */
  isOnProfile?: boolean;
}

/** A card for each of these currencies in which the customer's balance is limited. */
export function LimitCards({ currencies, isOnProfile }: Props): ReactNode {
  const { kycStatus } = useAccount().customer;
  const { data, error, refetch } = useQuery({
    queryKey: [MONEY_KEY, 'limits', kycStatus],
    queryFn: () => unwrap(api.GET('/api/v1/transactions/limits')),
  });
  // Silence would pass for "there is no limit".
  if (!data) return error ? <Failed error={error} retry={refetch} /> : <span hidden data-loading />;
  return data.items
    .filter(({ currency }) => currencies.includes(currency))
    .map((limit) => <LimitCard key={limit.currency} limit={limit} isOnProfile={isOnProfile} />);
}

type CardProps = Pick<Props, 'isOnProfile'> & { limit: Limit };

function LimitCard({ limit, isOnProfile }: CardProps): ReactElement {
  const { currency, maxBalance, raisedBy, raisedTo } = limit;
  const balance = useAccount().wallets.find((each) => each.currency === currency)?.balance ?? '0';
  const money = (amount: string): { amount: string } => ({ amount: formatMoney(amount, currency) });
  return (
    <Stack className="card" gap="xs">
      <div>
        <Text fw={600}>{t('limits.yourLimit', money(maxBalance))}</Text>
        <Text size="sm">
          {exceeds(maxBalance, balance)
            ? t('limits.roomLeft', money(difference(maxBalance, balance, currency)))
            : t('limits.noRoom')}{' '}
          {!isOnProfile && t('limits.ifYouSendMore')}
        </Text>
      </div>
      {raisedBy && (
        <>
          <Text size="sm" c="dimmed">
            {raisedTo === null
              ? t('limits.liftedByVerifying')
              : t('limits.raisedByVerifying', money(raisedTo))}
          </Text>
          <NextStep limit={limit} isOnProfile={isOnProfile} />
        </>
      )}
    </Stack>
  );
}

function NextStep({ limit: { raisedBy }, isOnProfile }: CardProps): ReactElement {
  const { kycUrl } = useSession();
  const { emailVerified } = useAccount().customer;
  if (raisedBy === 'EmailVerified' && !emailVerified)
    return isOnProfile ? (
      <Text size="sm">{t('limits.verifyEmailAbove')}</Text>
    ) : (
      <Button component={Link} to="/profile" variant="default">
        {t('profile.verifyYourEmail')}
      </Button>
    );
  // No identity check makes a customer an enterprise.
  if (!kycUrl || raisedBy === 'Enterprise')
    return (
      <Text size="sm">
        {t(raisedBy === 'EmailVerified' ? 'limits.contactSupportForEmail' : 'limits.contactSupport')}
      </Text>
    );
  return (
    <Button component="a" href={kycUrl} target="_blank" rel="noreferrer" variant="default">
      {t('limits.verifyYourIdentity')}
    </Button>
  );
}
