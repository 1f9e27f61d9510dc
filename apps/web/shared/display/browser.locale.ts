export function browserLocale(): string {
  try {
    return new Intl.Locale(navigator.language).toString();
  } catch {
    // Some systems report a tag that Intl refuses, such as "en-US@posix".
    return new Intl.NumberFormat().resolvedOptions().locale;
  }
}
