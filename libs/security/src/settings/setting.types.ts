import { z } from 'zod';
import { urlFault } from './url.rules';

/** Settings as they are written: `Section__Key` to text. */
export type FlatSettings = Record<string, string>;

/** A section may be absent altogether, and keeps the keys that its schema does not name. */
function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodPrefault<z.ZodObject<Shape>> {
  return z.looseObject(shape).prefault({} as never);
}

function integer(min: number, max: number): z.ZodType<number> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number({ error }).int({ error }).min(min, { error }).max(max, { error });
}

function list<Item>(item: z.ZodType<Item, string>): z.ZodType<Item[]> {
  return z
    .string()
    .transform((text) => text.split(/[\s,]+/).filter(Boolean))
    .pipe(z.array(item));
}

function url(...protocols: string[]): z.ZodType<string, string> {
  return z
    .string({ error: 'is required' })
    .superRefine((text, context) => {
      const message = urlFault(text, protocols);
      if (message) context.addIssue({ code: 'custom', message });
    })
    .transform((text) => text.replace(/\/+$/, ''));
}

/** Building blocks for a settings schema. Each takes the text that an operator wrote. */
export const setting = {
  section,
  integer,
  list,
  url,
  text: z.string({ error: 'is required' }),
  flag: z.stringbool({ error: 'must be true or false' }),
  port: integer(1, 65_535),
  httpUrl: url('http', 'https'),
};

/** Reads a flag before validation has run, when it decides where the other settings come from. */
export function isOn(text: string | undefined): boolean | undefined {
  return setting.flag.safeParse(text).data;
}
