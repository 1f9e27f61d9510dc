import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { createZodValidationPipe } from 'nestjs-zod';
import { z } from 'zod';
import {
  type FieldError,
  type FieldFault,
  invalidFields,
  UnsupportedMediaType,
} from '../errors/common.errors';
import { withCursorFilters } from './paging';

const UNKNOWN_FIELD = { code: 'unknown_field', message: 'is not a known field' };
const IS_REQUIRED = 'is required';

/** Messages read as the rest of a sentence that starts with the field's name. */
z.config({
  customError: (issue) => {
    if (issue.input === undefined) return IS_REQUIRED;
    if (issue.code === 'invalid_union') return 'has none of the forms that it may have';
    if (issue.code !== 'invalid_type') return undefined;
    return `must be ${issue.expected === 'int' ? 'a whole number' : `a JSON ${issue.expected}`}`;
  },
});

function toInputError(error: z.ZodError): Error {
  return invalidFields(
    error.issues.flatMap((issue): FieldError[] =>
      issue.code === 'unrecognized_keys'
        ? issue.keys.map((key) => ({
            field: fieldName([...issue.path, key]),
            ...UNKNOWN_FIELD,
          }))
        : [{ field: fieldName(issue.path), message: issue.message, ...codeOf(issue) }],
    ),
  );
}

/** Our own checks bring their code. Those of zod get one here. */
function codeOf(issue: z.core.$ZodIssue): Omit<FieldFault, 'message'> {
  if (issue.message === IS_REQUIRED) return { code: 'required' };
  switch (issue.code) {
    case 'invalid_type':
      return { code: 'wrong_type', values: { expected: issue.expected } };
    case 'invalid_union':
      return { code: 'wrong_type' };
    case 'too_small':
      return { code: 'too_short', values: { min: Number(issue.minimum) } };
    case 'too_big':
      return { code: 'too_long', values: { max: Number(issue.maximum) } };
    default:
      return { code: 'invalid', ...(issue.code === 'custom' && issue.params) };
  }
}

function fieldName(path: PropertyKey[]): string {
  return path.length > 0 ? path.join('.').slice(0, 100) : 'body';
}

/** For input that no DTO class describes. */
export function parseInput<Output>(schema: z.ZodType<Output>, input: unknown): Output {
  const parsed = schema.safeParse(input);
  if (!parsed.success) throw toInputError(parsed.error);
  return parsed.data;
}

const ZodPipe = createZodValidationPipe({
  createValidationException: (error) => toInputError(error as z.ZodError),
});

/** Checks every body, query and path that is declared with a DTO class. */
export class InputPipe implements PipeTransform {
  private readonly zod: PipeTransform = new ZodPipe();

  transform(value: unknown, metadata: ArgumentMetadata): unknown {
    if (!metadata.metatype || !('isZodDto' in metadata.metatype)) return value;
    if (value instanceof URLSearchParams) throw new UnsupportedMediaType();
    // The one unknown field that zod passes over in silence.
    if (Object.hasOwn(value ?? {}, '__proto__'))
      throw invalidFields([{ field: '__proto__', ...UNKNOWN_FIELD }]);
    const input = metadata.type === 'query' ? withCursorFilters(value as Record<string, unknown>) : value;
    return this.zod.transform(input, metadata);
  }
}
