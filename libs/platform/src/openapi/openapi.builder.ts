import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { cleanupOpenApiDoc } from 'nestjs-zod';
import { POLICIES_EXTENSION, Policy } from '@app/security';
import * as common from '../errors/common.errors';
import { problem, PROBLEM_TYPE } from '../errors/problem.mapper';
import { suitGenerators } from './generator.rules';
import {
  AS_TEXT_EXTENSION,
  ERRORS_EXTENSION,
  listed,
  type ListedError,
  type TextAnswer,
  UPLOAD_REFUSALS,
  UPLOAD_TYPE,
} from './operation.decorator';

type Operation = NonNullable<OpenAPIObject['paths'][string]['get']> & {
  [POLICIES_EXTENSION]?: string[];
  [ERRORS_EXTENSION]?: ListedError[];
  [AS_TEXT_EXTENSION]?: TextAnswer;
};
type Schema = NonNullable<NonNullable<OpenAPIObject['components']>['schemas']>[string];

const EXAMPLE_REQUEST_ID = '6f1c2a9e-3b7d-4c58-9a41-0d2e8b5f7c63';
const UNAUTHORIZED = {
  status: 401,
  code: 'unauthorized',
  detail: 'The bearer token is missing or not valid.',
};
const NO_SECOND_FACTOR = {
  status: 401,
  code: 'insufficient_user_authentication',
  detail: 'Staff need a second factor, and the token proves none.',
};
const STAFF_POLICIES: string[] = [Policy.Admin, Policy.Officer, Policy.Support];
const FORBIDDEN = { status: 403, code: 'forbidden', detail: "The caller does not pass the route's policy." };

const text = { type: 'string' };
const PROBLEM_SCHEMA: Schema = {
  type: 'object',
  description: 'RFC 9457 problem details.',
  required: ['status', 'title', 'detail', 'code', 'requestId'],
  properties: {
    status: { type: 'integer' },
    title: text,
    detail: text,
    code: { ...text, description: 'Stable: branch on this.' },
    requestId: text,
    transactionId: {
      ...text,
      format: 'uuid',
      description: 'The failed transaction, if one was recorded, or the one that this may duplicate.',
    },
    errors: {
      type: 'array',
      items: {
        type: 'object',
        required: ['field', 'code', 'message'],
        properties: {
          field: text,
          code: { ...text, description: 'Stable, such as `required` or `too_long`.' },
          message: text,
          values: { type: 'object', description: 'What the message names, such as `max`.' },
        },
      },
    },
  },
};

/** An application's routes that `isPublic` picks, each with its policy and every error that it can give. */
export function buildOpenApi(app: INestApplication, isPublic: (path: string) => boolean): OpenAPIObject {
  const document = cleanupOpenApiDoc(
    SwaggerModule.createDocument(app, new DocumentBuilder().build(), {
      // A generator writes an operation once for each of its tags.
      autoTagControllers: false,
      operationIdFactory: (controller, method) => `${controller.replace(/Controller$/, '')}_${method}`,
    }),
  );
  const paths = Object.entries(document.paths).filter(([path]) => isPublic(path));
  for (const [path, item] of paths) {
    for (const [method, operation] of Object.entries(item)) complete(path, method, operation as Operation);
  }
  const schemas = { ...document.components?.schemas, Problem: PROBLEM_SCHEMA };
  suitGenerators([paths, schemas]);
  return { ...document, paths: Object.fromEntries(paths), components: { schemas } };
}

function complete(path: string, method: string, operation: Operation): void {
  const policies = operation[POLICIES_EXTENSION];
  const policy = policies ? policies.join(' and ') || 'any signed-in caller' : 'anonymous';
  operation.description = [`**Policy:** ${policy}.`, operation.description].filter(Boolean).join('\n\n');
  operation.security ??= [];

  const body = operation.requestBody as { content?: object } | undefined;
  const details = UPLOAD_TYPE in (body?.content ?? {}) ? UPLOAD_REFUSALS : {};
  const errors = [
    ...(operation[ERRORS_EXTENSION] ?? []),
    ...(policies ? [UNAUTHORIZED] : []),
    ...(policies?.some((name) => STAFF_POLICIES.includes(name)) ? [NO_SECOND_FACTOR] : []),
    ...(policies?.length ? [FORBIDDEN] : []),
    ...[
      common.ValidationFailed,
      ...(path.includes('{') ? [common.NotFound] : []),
      ...(method === 'get' ? [] : [common.BodyTooLarge, common.UnsupportedMediaType]),
      ...(path.startsWith('/health/') ? [] : [common.RateLimited, common.BadGateway, common.GatewayTimeout]),
      common.Unavailable,
    ].map(listed),
  ];
  const asText = operation[AS_TEXT_EXTENSION];
  const ok = operation.responses[200] as { content?: object };
  if (asText) ok.content = { ...ok.content, [asText.type]: { schema: text, example: asText.example } };
  if (asText?.binaryType)
    ok.content = { ...ok.content, [asText.binaryType]: { schema: { ...text, format: 'binary' } } };
  for (const carrier of [ERRORS_EXTENSION, AS_TEXT_EXTENSION]) Reflect.deleteProperty(operation, carrier);

  for (const status of new Set(errors.map((error) => error.status))) {
    const ofStatus = errors.filter((error) => error.status === status);
    const examples = ofStatus.map(
      ({ code, detail }) =>
        [code, { value: problem(status, code, details[code] ?? detail, EXAMPLE_REQUEST_ID) }] as const,
    );
    const declared = operation.responses[status] as { content?: object } | undefined;
    operation.responses[status] = {
      description: ofStatus.map(({ code }) => `\`${code}\``).join(', '),
      content: {
        ...declared?.content,
        [PROBLEM_TYPE]: {
          schema: { $ref: '#/components/schemas/Problem' },
          examples: Object.fromEntries(examples),
        },
      },
    };
  }
}
