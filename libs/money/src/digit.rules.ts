const DIGIT = /\p{Nd}/u;

/** Digits of any script as 0 to 9, and the wide forms of East Asian keyboards as their ASCII characters. */
export function withAsciiDigits(text: string): string {
  return text
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[^\P{Nd}0-9]/gu, valueOf);
}

/** A typed number in any script's digits, with no spaces, dashes or invisible marks. */
export function digitsOf(typed: string): string {
  return withAsciiDigits(typed).replace(/[\s\p{Pd}\p{Cf}]/gu, '');
}

/** Unicode keeps each script's ten digits together and in order, and some sets follow each other with no gap. */
function valueOf(digit: string): string {
  const point = digit.codePointAt(0) ?? 0;
  let first = point;
  while (DIGIT.test(String.fromCodePoint(first - 1))) first -= 1;
  return String((point - first) % 10);
}
