import { pageLanguage } from '../words/message.list';

const YEAR_SECONDS = 365 * 86_400;

/** How numbers and dates are written: the browser's way, unless the person has chosen another language than its. */
export function browserLocale(): string {
  const own = ownLocale();
  const isChosen = /(?:^|; )language=/.test(document.cookie);
  return isChosen && own.language !== new Intl.Locale(pageLanguage()).language
    ? pageLanguage()
    : own.toString();
}

function ownLocale(): Intl.Locale {
  try {
    return new Intl.Locale(navigator.language);
  } catch {
    // Some systems report a tag that Intl refuses, such as "en-US@posix".
    return new Intl.Locale(new Intl.NumberFormat().resolvedOptions().locale);
  }
}

/** Loads the app anew in that language, which this browser then keeps. */
export function chooseLanguage(language: string): void {
  const cookie = `language=${language}`;
  if (document.cookie.split('; ').includes(cookie)) return;
  document.cookie = `${cookie}; path=/app; max-age=${YEAR_SECONDS}; samesite=lax`;
  location.reload();
}
