import escapeHtml from 'escape-html';
import { exponentOf } from '@app/money';
import type { MessageCatalogue } from '@app/platform';
import type { CustomerSettings } from '../customer.settings';
import type { CustomerRow, NoticeRow } from '../customer.tables';

export type Reader = Pick<CustomerRow, 'email' | 'language' | 'timeZone'>;
export type Letter = Pick<NoticeRow, 'id' | 'kind' | 'details' | 'count' | 'createdAt'> & {
  otherName?: string;
};

/** A mail program would make a link of "example.com", and a line break or a turn of direction would pass for our own words. */
function asPlainName(name: string): string {
  return name
    .replace(/[\u200b\u2060\ufeff\u00ad\p{Bidi_Control}]/gu, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(/[.:@\u3002\uff0e\uff61](?=\S)/gu, '$& ');
}

/** The subject and both bodies, in the reader's language and time zone. */
export function composeMail(
  catalogue: MessageCatalogue,
  brand: CustomerSettings['Web'],
  reader: Reader,
  letter: Letter,
): Record<'subject' | 'text' | 'html', string> {
  const { kind, details, count, createdAt, otherName } = letter;
  const language = catalogue.choose(reader.language);
  const values = {
    product: brand.Name,
    time: createdAt.toLocaleString(language, {
      dateStyle: 'long',
      timeStyle: 'long',
      timeZone: reader.timeZone ?? 'UTC',
    }),
    amount: moneyIn(language, details.amount, details.currency),
    toAmount: moneyIn(language, details.toAmount, details.toCurrency),
    named: otherName ? 'yes' : 'no',
    name: asPlainName(otherName ?? ''),
    outcome: details.outcome ?? '',
    kind,
    count: count ?? 1,
  };
  const say = (key: string): string => catalogue.format(language, `mail.${key}`, values);
  const name = count === null ? kind : 'more';
  const [subject, text] = [say(`${name}.subject`), say(`${name}.text`)];
  // The old address no longer signs in.
  const link =
    brand.AppOrigin && kind !== 'emailChanged'
      ? { url: `${brand.AppOrigin}/app`, words: say('open') }
      : undefined;

  const paragraphs = text.split('\n\n').map((each) => `<p>${escapeHtml(each).replaceAll('\n', '<br>')}</p>`);
  // The colour is a stripe and no background, since no one colour of text can be read on every brand's.
  const html = `<!doctype html>
<html lang="${language}"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${escapeHtml(subject)}</title></head>
<body style="margin:0;padding:16px;background:#f4f5f7;color:#1d2129;font:16px/1.5 Arial,sans-serif">
<div dir="auto" style="max-width:520px;margin:0 auto;padding:20px 24px;background:#ffffff;border-top:6px solid ${brand.Colour};overflow-wrap:anywhere">
<p style="margin:0;font-weight:bold">${escapeHtml(brand.Name)}</p>
<h1 style="font-size:20px;line-height:1.3">${escapeHtml(subject)}</h1>
${paragraphs.join('\n')}
${link ? `<p><a href="${escapeHtml(link.url)}" style="display:inline-block;padding:8px 16px;border:2px solid ${brand.Colour};border-radius:6px;color:#1d2129;font-weight:bold;text-decoration:none">${escapeHtml(link.words)}</a></p>` : ''}
</div></body></html>`;
  return { subject, text: link ? `${text}\n\n${link.words}: ${link.url}` : text, html };
}

/** With all of the currency's digits, which `Intl` counts otherwise for some. Text keeps a large amount exact. */
function moneyIn(language: string, amount?: string | null, currency?: string | null): string {
  if (!amount || !currency) return '';
  const digits = exponentOf(currency);
  const format = new Intl.NumberFormat(language, {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
  return `${format.format(amount as `${number}`)} ${currency}`;
}
