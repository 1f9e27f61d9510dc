import { useMutation } from '@tanstack/react-query';
import { Mail } from 'lucide-react';
import type { ReactElement } from 'react';
import { api, problemWords, unwrap } from '../../shared';
import { Disc, Row } from '../kit/row.views';

export function VerificationRow({ email }: { email: string }): ReactElement {
  const link = useMutation({
    mutationFn: () => unwrap(api.POST('/api/v1/auth/verification-email', { body: { email } })),
  });
  const words = link.isSuccess ? 'A link is on its way. Look in your inbox.' : 'We will send you a link';
  return (
    <Row
      disc={<Disc of={Mail} colour={link.isSuccess ? 'green' : 'yellow'} />}
      title="Verify your email"
      detail={<span aria-live="polite">{link.error ? problemWords(link.error) : words}</span>}
      isBusy={link.isPending}
      onClick={link.mutate}
    />
  );
}
