/** What other customers see. An initial keeps its accents, also where they are characters of their own. */
export function shortNameOf(firstName: string, lastName: string): string | undefined {
  if (firstName === '') return undefined;
  const initial = /\p{L}\p{M}*/u.exec(lastName)?.[0];
  return initial ? `${firstName} ${initial}.` : firstName;
}
