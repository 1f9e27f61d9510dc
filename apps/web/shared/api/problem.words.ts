import { t, wordsFor } from '../words/message.list';
import { ApiProblem } from './api.problem';
import { BASE_PATH } from './gateway.fetch';

type FieldError = ApiProblem['errors'][number];

/** The console is in English, and so can show what the API says of a code that has no message. */
const showsApiWords = BASE_PATH === '/console';

/** It stands at its field, or after the field's name. */
function faultWords({ code, values, message }: FieldError): string {
  const listed = Object.entries(values ?? {}).map(([name, value]) => [
    name,
    Array.isArray(value) ? value.join(', ') : value,
  ]);
  const fromApi = showsApiWords && (/^[a-z]/.test(message) ? `This ${message}.` : message);
  return (
    wordsFor(`field.${code}`, Object.fromEntries(listed) as object) ?? (fromApi || t('common.thisNotValid'))
  );
}

/** What went wrong, as a sentence or two. */
export function problemWords(error: unknown): string {
  if (!(error instanceof ApiProblem)) return t('common.somethingWentWrongOn');
  if (error.errors.length > 0)
    return `${t('common.somethingThatWasEntered')} ${error.errors.map(faultWords).join(' ')}`;
  const words =
    (!showsApiWords && wordsFor(`customerError.${error.code}`)) || wordsFor(`error.${error.code}`);
  if (words) return words;
  if (error.status === 401) return t('common.yourSessionHasEnded');
  if (error.status === 429) return t('common.thatWasTooMany');
  if (error.isRefusal) return (showsApiWords && error.message) || t('common.thatNotPossibleNothing');
  return t('common.serviceNotAnsweringAs');
}

/** Why a transaction failed, by its `failureCode`. */
export function failureWords(code: string | null): string {
  return wordsFor(`error.${code}`) ?? t('common.itFailedNoMoney');
}

/** What the server found wrong with each field, for a form's `setErrors`. */
export function fieldProblems(error: unknown): Record<string, string> {
  const errors = error instanceof ApiProblem ? error.errors : [];
  return Object.fromEntries(errors.map((error) => [error.field, faultWords(error)]));
}
