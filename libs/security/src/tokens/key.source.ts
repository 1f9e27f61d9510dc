import { createPublicKey, type KeyObject } from 'node:crypto';
import { Logger } from '@nestjs/common';
import axios from 'axios';
import { JwksClient, JwksError, type SigningKey } from 'jwks-rsa';
import { type KeycloakSettings, keycloakUrls } from '../settings/security.settings';

const TIMEOUT_MS = 3_000;

/** Says whose tokens are trusted: the issuer, and its signing keys by id. */
export type KeySource = () => Promise<{ issuer: string; keys: Map<string, KeyObject> }>;

/** What the realm publishes. */
export function keycloakKeys(settings: KeycloakSettings): KeySource {
  const urls = keycloakUrls(settings);
  const jwks = new JwksClient({ jwksUri: urls.keys, cache: false, fetcher: getKeySet });

  /** jwks-rsa takes a set with no signing key for an error, but it is the realm's word that the old ones are gone. */
  const fetchKeys = (): Promise<SigningKey[]> =>
    jwks.getSigningKeys().catch((error: unknown) => {
      if (!(error instanceof JwksError)) throw error;
      new Logger('RealmKeys').warn(`${settings.BaseUrl} publishes no signing key`);
      return [];
    });

  const fetchIssuer = async (): Promise<string> => {
    const issuer = settings.Issuer ?? (await getJson(urls.discovery)).issuer;
    if (typeof issuer !== 'string' || issuer === '') throw new Error('discovery names no issuer');
    return issuer;
  };

  return async () => {
    const [issuer, published] = await Promise.all([fetchIssuer(), fetchKeys()]);
    return {
      issuer,
      keys: new Map(published.map((each) => [each.kid, createPublicKey(each.getPublicKey())])),
    };
  };
}

async function getKeySet(url: string): Promise<{ keys: unknown }> {
  const { keys } = await getJson(url);
  if (!Array.isArray(keys)) throw new Error('the answer is not a key set');
  return { keys };
}

async function getJson(url: string): Promise<Record<string, unknown>> {
  const options = { timeout: TIMEOUT_MS, maxRedirects: 0, proxy: false } as const;
  return (await axios.get<Record<string, unknown>>(url, options)).data;
}
