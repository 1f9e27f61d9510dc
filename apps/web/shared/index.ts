export { api, type Schemas, unwrap } from './api/api.client';
export { ApiProblem, hasCode } from './api/api.problem';
export type { paths } from './api/api.types';
export { changedFields } from './api/changed.fields';
export { download } from './api/file.download';
export { failureWords, fieldProblems, problemWords } from './api/problem.words';
export { DateTime, formatDate, formatDateTime, formatTime } from './display/date.view';
export { Empty, Failed, Forbidden, Loaded, Loading, ProblemAlert } from './display/state.views';
export { StatusBadge, statusWords } from './display/status.badge';
export { AmountInput } from './money/amount.input';
export { amountOf, amountProblem, amountText, formatMoney, isZero, readAmount } from './money/amount.rules';
export { Amount } from './money/amount.view';
export { type Confirmation, useConfirmation, useUnsettled } from './money/confirmation.hook';
export type { MoneyRequest } from './money/confirmation.store';
export { UnknownOutcome } from './money/unknown-outcome.view';
export { mount } from './page.root';
export { browserLocale, chooseLanguage } from './display/browser.locale';
export { expectEnd, signIn, signOut, signOutTo, type User } from './session/session.client';
export { SignInError, useSession, useUser } from './session/session.provider';
export { brand, Logo, ThemeToggle, usePageTitle } from './theme/brand.views';

export { ConfirmButton } from './money/confirm.button';
export { offeredLanguages, pageLanguage, rich, t, wordsFor } from './words/message.list';

export { digitsOf } from './words/digit.rules';
