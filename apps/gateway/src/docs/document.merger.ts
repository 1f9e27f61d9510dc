import type { OpenAPIObject } from '@nestjs/swagger';

type Components = NonNullable<OpenAPIObject['components']>;
type Operation = NonNullable<OpenAPIObject['paths'][string]['get']>;

const TAG_ORDER = ['Auth', 'Customers', 'Wallets', 'Transactions'];

const INFO = {
  title: 'Wallet Framework',
  version: '1',
  license: { name: 'MIT', url: 'https://opensource.org/license/mit' },
  description: 'Press **Authorize**, and sign in with an email and its password.',
};

/** One document for the gateway's own routes and those of all services. */
export function mergeDocuments(parts: OpenAPIObject[], codeFlowRealm: string | undefined): OpenAPIObject {
  const paths = structuredClone(
    Object.assign({}, ...parts.map((part) => part.paths)) as OpenAPIObject['paths'],
  );
  const register = paths['/api/v1/customers']?.post;
  if (register)
    paths['/api/v1/auth/register'] = { post: { ...register, operationId: 'Auth_register', tags: ['Auth'] } };

  const operations = Object.values(paths).flatMap((item) => Object.values(item) as Operation[]);
  for (const operation of operations) {
    if (operation.security?.length) operation.security = [{ login: [] }, { bearer: [] }];
  }
  const otherTags = operations.flatMap((operation) => operation.tags ?? []).sort();
  const schemas = Object.assign(
    {},
    ...parts.map((part) => part.components?.schemas),
  ) as Required<Components>['schemas'];
  return {
    openapi: '3.0.3',
    info: INFO,
    servers: [{ url: '/', description: 'The gateway that serves this document.' }],
    tags: [...new Set([...TAG_ORDER, ...otherTags])].map((name) => ({ name })),
    paths: sortedByKey(paths),
    components: { schemas: sortedByKey(schemas), securitySchemes: securitySchemes(codeFlowRealm) },
  };
}

function securitySchemes(codeFlowRealm: string | undefined): Components['securitySchemes'] {
  const realm = `/realms/${codeFlowRealm ?? ''}/protocol/openid-connect`;
  return {
    login: {
      type: 'oauth2',
      flows: {
        password: { tokenUrl: '/api/v1/auth/login', scopes: {} },
        ...(codeFlowRealm && {
          authorizationCode: { authorizationUrl: `${realm}/auth`, tokenUrl: `${realm}/token`, scopes: {} },
        }),
      },
    },
    bearer: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' },
  };
}

/** So that the document is the same in every topology. */
function sortedByKey<Value>(record: Record<string, Value>): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1)));
}
