import { Mail } from 'lucide-react';
import { useMutation } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { problemWords, t } from '../../shared';
import { Disc, Row } from '../kit/row.views';

const OUTCOMES = {
  Sent: t('profile.linkOnItsWay'),
  AlreadyVerified: t('profile.yourEmailAlreadyVerified'),
  TooOften: t('profile.weHaveSentYou'),
  /** The API tells only a customer what came of it. */
  Unknown: t('profile.unlessWeHaveJust'),
};

export function VerificationRow({ send }: { send: () => Promise<keyof typeof OUTCOMES> }): ReactElement {
  const link = useMutation({ mutationFn: send });
  const words = link.data ? OUTCOMES[link.data] : t('profile.weWillSendYou');
  return (
    <Row
      disc={<Disc of={Mail} colour={link.data === 'Sent' ? 'green' : 'yellow'} />}
      title={t('profile.verifyYourEmail')}
      detail={<span aria-live="polite">{link.error ? problemWords(link.error) : words}</span>}
      isBusy={link.isPending}
      onClick={link.mutate}
    />
  );
}
