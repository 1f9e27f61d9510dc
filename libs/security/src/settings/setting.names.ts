import { distance } from 'fastest-levenshtein';
import { z } from 'zod';
import type { FlatSettings } from './setting.types';

/** The settings that are in no section. */
const BARE_NAMES = ['EncryptionKey', 'PreviousEncryptionKey', 'NODE_ENV'];

/** Every `Section__Key` that a schema has. */
export function settingNames(schema: z.core.$ZodType, prefix = ''): string[] {
  const inner = schema instanceof z.ZodPrefault ? schema.unwrap() : schema;
  if (!(inner instanceof z.ZodObject)) return prefix ? [prefix] : [];
  return Object.entries<z.core.$ZodType>(inner.shape).flatMap(([key, each]) =>
    settingNames(each, prefix ? `${prefix}__${key}` : key),
  );
}

/** Gives known settings their usual letter case. Where one is there twice, the usual spelling wins. */
export function withKnownSpelling(given: FlatSettings, known: readonly string[]): FlatSettings {
  const usual = new Map([...BARE_NAMES, ...known].map((name) => [name.toLowerCase(), name]));
  const settings: FlatSettings = {};
  for (const [written, value] of Object.entries(given)) {
    const name = usual.get(written.toLowerCase()) ?? written;
    settings[name] = given[name] ?? value;
  }
  return settings;
}

/** A warning for each of `written` that is no setting, but nearly the name of one that is not `given`. */
export function nearMisses(written: string[], known: readonly string[], given: FlatSettings): string[] {
  const exact = new Set(known.map((name) => name.toLowerCase()));
  return [...new Set(written)].flatMap((name) => {
    const meant = exact.has(name.toLowerCase()) ? undefined : nearest(name, known);
    return meant && !(meant in given)
      ? `${name} is not a setting, and is ignored. Did you mean ${meant}?`
      : [];
  });
}

/** A warning for each setting that is written in two ways, of which someone may take one to be ignored. */
export function doubleSpellings(written: string[], known: readonly string[]): string[] {
  return [...new Set(known)].flatMap((name) => {
    const spellings = [...new Set(written)].filter((each) => each.toLowerCase() === name.toLowerCase());
    return spellings.length > 1 ? `${spellings.join(' and ')} are one setting: remove one of them` : [];
  });
}

function nearest(name: string, known: readonly string[]): string | undefined {
  const letters = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');
  const [best] = known
    .map((candidate) => ({ candidate, edits: distance(letters(name), letters(candidate)) }))
    .sort((a, b) => a.edits - b.edits);
  if (!best) return undefined;
  // A name without our separator may well be another program's, and so must have the very same letters.
  const mostEdits = name.includes('__') ? Math.round(letters(best.candidate).length / 4) : 0;
  return best.edits <= mostEdits ? best.candidate : undefined;
}
