import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import { offeredLanguages, pageLanguage, t } from '../../shared';

/** What mails to a customer go by, until they choose. */
export function browserPreferences(): { language: string; timeZone: string } {
  return { language: pageLanguage(), timeZone: new Intl.DateTimeFormat().resolvedOptions().timeZone };
}

/** Each language is listed under its own name for itself. */
export function LanguageSelect({ choose }: { choose: (language: string) => void }): ReactElement {
  const nameOf = (value: string): string =>
    new Intl.DisplayNames(value, { type: 'language' }).of(value) ?? value;
  return (
    <NativeSelect
      label={t('common.language')}
      data={offeredLanguages().map((value) => ({ value, label: nameOf(value) }))}
      value={pageLanguage()}
      onChange={(event) => choose(event.target.value)}
    />
  );
}
