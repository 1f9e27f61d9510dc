import { z } from 'zod';
import { field } from '@app/platform';

const MAX_LENGTH = 64;

/** `Intl` throws at what it does not know. */
function known(text: string, read: () => string): string | undefined {
  try {
    return text.length <= MAX_LENGTH ? read() : undefined;
  } catch {
    return undefined;
  }
}

/** Without extensions, such as a calendar. */
function readLanguage(text: string): string | undefined {
  const tag = known(text, () => new Intl.Locale(text.replaceAll('_', '-')).baseName);
  return tag && /^[a-z]{2,3}(?:-|$)/.test(tag) ? tag : undefined;
}

/** An offset is no zone, though newer versions of Node take one. */
function readTimeZone(text: string): string | undefined {
  const zone = known(
    text,
    () => new Intl.DateTimeFormat('en', { timeZone: text }).resolvedOptions().timeZone,
  );
  if (!zone || !/^[a-z]/i.test(text)) return undefined;
  // Only the letter case is mended: `Intl` would also turn Europe/Kyiv into its former name.
  return zone.toLowerCase() === text.toLowerCase() ? zone : text;
}

/** The notices that a customer can turn off. */
export const noticeChoices = z.strictObject({
  moneyIn: z.boolean(),
  moneyOut: z.boolean(),
  requests: z.boolean(),
});
export type NoticeChoices = z.output<typeof noticeChoices>;

export const ALL_NOTICES: NoticeChoices = { moneyIn: true, moneyOut: true, requests: true };

/** How a customer wants to be written to. Null is no preference. */
export const preferenceFields = {
  language: field
    .reading(readLanguage, 'must be a BCP 47 language tag, such as de or pt-BR', 'not_a_language')
    .meta({ description: 'A BCP 47 tag. Mails and the login pages follow it.', example: 'de' })
    .nullish(),
  timeZone: field
    .reading(readTimeZone, 'must be an IANA time zone, such as Europe/Berlin', 'not_a_time_zone')
    .meta({ description: 'An IANA zone, for the times in mails.', example: 'Europe/Berlin' })
    .nullish(),
  notices: noticeChoices
    .partial()
    .meta({ id: 'NoticeChanges', description: 'Each is on until it is turned off.' })
    .optional(),
};
