import { createParamDecorator } from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { invalidField } from '@app/platform';
import type { Caller } from '@app/security';

export const KEY_HEADER = 'Idempotency-Key';
const MAX_LENGTH = 255;

/** Who asks for a transaction, and under which of their idempotency keys. */
export interface Requester {
  caller: Caller;
  idempotencyKey: string | null;
}

/** The key is the same whether it is bare or a quoted string. */
function parseKey(header: string | undefined): string | null {
  if (header === undefined) return null;
  const key = /^"(.*)"$/.exec(header)?.[1]?.replace(/\\(["\\])/g, '$1') ?? header;
  if (key.length >= 1 && key.length <= MAX_LENGTH) return key;
  throw invalidField(KEY_HEADER, 'wrong_length', `must have 1 to ${MAX_LENGTH} characters`, {
    min: 1,
    max: MAX_LENGTH,
  });
}

const documented: ParameterDecorator = (target, method = '') => {
  ApiHeader({
    name: KEY_HEADER,
    required: false,
    description:
      'Send one with every payment. A repeat then answers with the same transaction and `Idempotent-Replayed: true`.',
    schema: { type: 'string', minLength: 1, maxLength: MAX_LENGTH },
  })(target, method, Object.getOwnPropertyDescriptor(target, method) as PropertyDescriptor);
};

export const CurrentRequester = createParamDecorator<undefined, Requester>(
  (_, context) => {
    const { headers, user } = context.switchToHttp().getRequest<FastifyRequest & { user: Caller }>();
    return { caller: user, idempotencyKey: parseKey(headers['idempotency-key'] as string | undefined) };
  },
  [documented],
);
