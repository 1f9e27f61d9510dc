/**
 * What copying brings along unseen: marks of direction, soft hyphens and spaces of no width. Joiners and variation
 * selectors are not among them, since Persian words and emoji are spelled with those.
 */
const MARK = String.raw`\p{Bidi_Control}\u00ad\u200b\u2060\ufeff`;
const MARKS = new RegExp(`[${MARK}]`, 'gu');
/** Without the look behind, a long run of spaces would be read again from each of them. */
const EDGES = new RegExp(String.raw`^[\s${MARK}]+|(?<![\s${MARK}])[\s${MARK}]+$`, 'gu');
/** U+2800 is the Braille cell with no dots. */
const VISIBLE = /[^\s\p{Default_Ignorable_Code_Point}\p{M}\u2800]/u;

/** A description, a reason or a reference: nothing unseen around it, and empty if none of it can be seen. */
export function preparedText(typed: string): string {
  return VISIBLE.test(typed) ? typed.replace(EDGES, '') : '';
}

/** A name, an email, an id or a code, in which a mark could only hide or reorder something. */
export function preparedName(typed: string): string {
  return preparedText(typed.replace(MARKS, ''));
}
