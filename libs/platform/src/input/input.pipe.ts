import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { createZodValidationPipe } from 'nestjs-zod';
import { z } from 'zod';
import { type FieldError, invalidField, invalidFields, UnsupportedMediaType } from '../errors/common.errors';
import { withCursorFilters } from './paging';

const UNKNOWN_FIELD = 'is not a known field';

/** Messages read as the rest of a sentence that starts with the field's name. */
z.config({
  customError: (issue) => {
    if (issue.input === undefined) return 'is required';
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
            message: UNKNOWN_FIELD,
          }))
        : [{ field: fieldName(issue.path), message: issue.message }],
    ),
  );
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
    if (Object.hasOwn(value ?? {}, '__proto__')) throw invalidField('__proto__', UNKNOWN_FIELD);
    const input = metadata.type === 'query' ? withCursorFilters(value as Record<string, unknown>) : value;
    return this.zod.transform(input, metadata);
  }
}
