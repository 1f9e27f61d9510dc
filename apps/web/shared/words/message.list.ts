import { IntlMessageFormat } from 'intl-messageformat';
import { createElement, Fragment, type ReactNode } from 'react';
import type english from '../../../../messages/app/en.json';

type Key = keyof typeof english;
interface Words {
  languages: string[];
  messages: Partial<Record<string, string>>;
}

let words: Words | undefined;
const formats = new Map<string, IntlMessageFormat>();

/** The gateway writes them into index.html, so they are there before anything is drawn, and last as long as the page. */
function pageWords(): Words {
  return (words ??= JSON.parse(document.getElementById('words')?.textContent ?? '') as Words);
}

export const pageLanguage = (): string => document.documentElement.lang;
export const offeredLanguages = (): string[] => pageWords().languages;

function formatOf(key: string): IntlMessageFormat | undefined {
  const message = pageWords().messages[key];
  if (message && !formats.has(key))
    formats.set(key, new IntlMessageFormat(message, pageLanguage(), undefined, { ignoreTag: true }));
  return formats.get(key);
}

/** A message in the page's language. */
export function t(key: Key, values?: Record<string, string | number>): string {
  return formatOf(key)?.format(values) as string;
}

/** For a key that is made of one of the API's codes, and so may have no message, or lack a value for it. */
export function wordsFor(key: string, values?: object): string | undefined {
  try {
    return formatOf(key)?.format(values as Record<string, string>) as string | undefined;
  } catch {
    return undefined;
  }
}

/** A message with elements among its values. */
export function rich(key: Key, values: Record<string, ReactNode>): ReactNode {
  return createElement(Fragment, null, ...[formatOf(key)?.format<ReactNode>(values)].flat());
}
