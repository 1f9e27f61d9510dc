/** In two groups of four, as it is read aloud. */
export function spacedNumber(customerNumber: string): string {
  return `${customerNumber.slice(0, 4)}\u00a0${customerNumber.slice(4)}`;
}

export function nameOr(name: string | null, customerNumber: string): string {
  return name ?? `Customer ${spacedNumber(customerNumber)}`;
}

export function initialsOf(name: string): string {
  const letters = name.split(/\s+/).map((word) => /\p{L}\p{M}*/u.exec(word)?.[0] ?? '');
  return (letters.length > 1 ? `${letters[0] ?? ''}${letters.at(-1) ?? ''}` : letters.join('')).toUpperCase();
}

export function digitsOf(typed: string): string {
  return typed.normalize('NFKC').replace(/[\s\p{Pd}\p{Cf}]/gu, '');
}

export function numberProblem(typed: string, ownNumber: string): string | null {
  if (!/^\d{8}$/.test(digitsOf(typed))) return 'Enter the 8 digits of their customer number.';
  return digitsOf(typed) === ownNumber ? 'This is your own number.' : null;
}
