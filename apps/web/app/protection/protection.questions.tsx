import type { ReactElement } from 'react';
import { api, ApiProblem, expectEnd, signOutTo, t, unwrap } from '../../shared';
import { Question } from '../kit/question.dialog';

/** `ifEnded` is for a session that ends though no answer has come. */
async function endSessions(step: 'lock' | 'sign-out', landing: string, ifEnded: string): Promise<void> {
  expectEnd(ifEnded);
  try {
    await signOutTo(landing, () => unwrap(api.POST(`/api/v1/customers/me/${step}`)));
  } catch (error) {
    if (error instanceof ApiProblem && error.isRefusal && error.status !== 401) expectEnd(undefined);
    throw error;
  }
}

export function LockQuestion(): ReactElement {
  return (
    <Question
      isUrgent
      label={t('protect.lock')}
      question={t('protect.lockQuestion')}
      consequence={t('protect.lockEffect')}
      yes={t('protect.lockYes')}
      no={t('common.goBack')}
      ifUnknown={t('protect.lockUnknown')}
      act={() => endSessions('lock', '/locked', t('protect.lockEnded'))}
    />
  );
}

export function SignOutQuestion(): ReactElement {
  return (
    <Question
      label={t('protect.signOut')}
      question={t('protect.signOutQuestion')}
      consequence={t('protect.signOutEffect')}
      yes={t('protect.signOutYes')}
      no={t('common.goBack')}
      act={() => endSessions('sign-out', '/signed-out', t('protect.signOutEnded'))}
    />
  );
}
