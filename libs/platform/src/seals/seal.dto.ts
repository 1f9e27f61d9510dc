import { NIL, v5 } from 'uuid';
import { z } from 'zod';
import { shown } from '../openapi/shown.fields';
import { type Block, headOf } from './seal.format';

export const sealFields = {
  id: shown.id,
  number: shown.integer,
  head: z
    .string()
    .meta({ description: 'Keep it outside the database: `verify --seal` finds it in any file.' }),
  hash: z.string(),
  previousHash: z.string(),
  digests: shown.integer.meta({ description: 'The writes that it covers.' }),
  keyId: z.string(),
  signature: z.string().meta({ description: 'Ed25519, of `hash`.' }),
  sealedAt: shown.time,
};

export type Seal = z.output<z.ZodObject<typeof sealFields>>;

export interface BlockRow extends Block {
  digests: number;
  hash: string;
  signature: string;
}

export function toSeal(schema: string, row: BlockRow): Seal {
  const { number, hash, previousHash, digests, keyId, signature, sealedAt } = row;
  return {
    id: v5(hash, NIL),
    number: Number(number),
    head: headOf(schema, number, hash),
    hash,
    previousHash,
    digests,
    keyId,
    signature,
    sealedAt: sealedAt.toISOString(),
  };
}
