import { createZodDto as createLibraryDto, type ZodDto } from 'nestjs-zod';
import { z } from 'zod';

type JsonSchema = z.core.JSONSchema.JSONSchema;

/** The class of a body, a query, a path or an answer. It is nestjs-zod's, with a description that it can read. */
export function createZodDto<Schema extends z.ZodType>(schema: Schema): ZodDto<Schema, false> {
  return Object.assign(createLibraryDto(schema), {
    _OPENAPI_METADATA_FACTORY: () => createLibraryDto(describing(schema))._OPENAPI_METADATA_FACTORY(),
  });
}

/**
 * nestjs-zod 5.5 reads JSON Schema as zod 4.4 wrote it: a named schema stands at the root and not among its own
 * definitions, and a choice of types is an `anyOf`. This schema's only content is such a description of another.
 */
function describing(schema: z.ZodType): z.ZodType {
  const id = schema.meta()?.id;
  const json = JSON.parse(JSON.stringify(z.toJSONSchema(schema, { io: 'input' })), withAnyOf) as JsonSchema;
  if (id === undefined) return z.unknown().meta(json);
  const { [id]: root, ...others } = json.$defs ?? {};
  const meta = { ...root, ...(Object.keys(others).length > 0 && { $defs: others }) };
  // Not enumerable, so that nestjs-zod finds the name and zod does not move the root again.
  return z.unknown().register(z.globalRegistry, Object.defineProperty(meta, 'id', { value: id }));
}

function withAnyOf(_: string, value: unknown): unknown {
  const node = value as { type?: unknown } | null;
  if (!Array.isArray(node?.type)) return value;
  const { type: types, ...rest } = node;
  return { ...rest, anyOf: (types as unknown[]).map((type) => ({ type })) };
}
