import { join } from 'node:path';
import type { IdentityAccess } from '../embedded/supervisor.protocol';
import { privateDir, readJson, writeJson } from '../host/private.files';
import { KeycloakAdmin } from '../keycloak/keycloak.admin';

const FILE = 'identity-admin.json';

/** Tells the demo how to reach the identity provider that `dev` has started. */
export function writeAdminFile(dataDir: string, { baseUrl, admin }: IdentityAccess): void {
  writeJson(join(privateDir(dataDir), FILE), { baseUrl, admin });
}

export function readAdminFile(dataDir: string): KeycloakAdmin | undefined {
  const access = readJson(join(dataDir, FILE)) as IdentityAccess | undefined;
  return access && new KeycloakAdmin({ baseUrl: access.baseUrl, ...access.admin });
}
