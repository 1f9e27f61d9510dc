import { resolve } from 'node:path';
import { Logger } from '@nestjs/common';
import {
  type AppDefinition,
  BACK_CHANNEL_PATH,
  lacking,
  needsClient,
  ownKey,
  SERVICE_NAMES,
  type ServiceName,
  startProcess,
  type Teardown,
} from '@app/platform';
import type { FlatSettings } from '@app/security';
import {
  type EmbeddedComponents,
  type EmbeddedOptions,
  useEmbeddedComponents,
} from '../embedded/components.client';
import { KeycloakAdmin } from '../keycloak/keycloak.admin';
import { DEV_NAMES, gatewayUrl, localUrl, readDevSettings } from './dev.settings';

/** Stands in for each component that the settings do not name, for as long as a command runs. */
export class DevelopmentDefaults {
  /** Set once `forServing` has run, if the identity provider's admin login is known. */
  admin?: KeycloakAdmin;

  private readonly hosted: ServiceName[];

  constructor(
    apps: readonly { name: string }[],
    private readonly teardown: Teardown,
  ) {
    this.hosted = SERVICE_NAMES.filter((name) => apps.some((app) => app.name === name));
  }

  readonly forServing = async (given: FlatSettings): Promise<FlatSettings> => {
    const dev = readDevSettings(given);
    const standIn = {
      port: dev.Dev__IdentityPort,
      publicUrl: gatewayUrl(dev),
      backchannelUrl: localUrl(dev, '127.0.0.1', dev.Private__Port) + BACK_CHANNEL_PATH,
    };
    const { settings, identity } = await this.start(given, given.Keycloak__BaseUrl ? undefined : standIn);
    const { Dev__KeycloakAdminUser: username, Dev__KeycloakAdminPassword: password } = dev;
    if (identity) {
      settings.Keycloak__BaseUrl = identity.baseUrl;
      this.admin = new KeycloakAdmin({ baseUrl: identity.baseUrl, ...identity.admin });
    } else if (given.Keycloak__BaseUrl && password) {
      this.admin = new KeycloakAdmin({
        baseUrl: given.Keycloak__BaseUrl.replace(/\/+$/, ''),
        username,
        password,
      });
    }

    const callers = this.hosted.filter((name) => needsClient(name, this.hosted));
    for (const name of lacking(given, 'Keycloak__ClientSecret', callers)) {
      const secret = await this.admin?.clientSecret(`${name}-client`);
      if (secret) settings[ownKey(name, 'Keycloak__ClientSecret')] = secret;
    }
    return settings;
  };

  /** For a command that calls no identity provider, but whose settings must still name one. */
  readonly forDatabases = async (given: FlatSettings): Promise<FlatSettings> => {
    const { settings } = await this.start(given, undefined);
    return { ...settings, Keycloak__BaseUrl: `http://127.0.0.1:${readDevSettings(given).Dev__IdentityPort}` };
  };

  private async start(given: FlatSettings, standIn: EmbeddedOptions['identity']): Promise<Started> {
    const dataDir = resolve(readDevSettings(given).Dev__DataDir);
    const components = await useEmbeddedComponents({
      dataDir,
      database: lacking(given, 'Database__ConnectionString', this.hosted).length > 0,
      identity: standIn,
    });
    this.teardown.add(() => components.release());
    const { databaseUrl, identity } = components;
    const logger = new Logger('Development');
    if (databaseUrl)
      logger.log(`Embedded: PostgreSQL in ${dataDir}, since Database__ConnectionString is not set`);
    if (identity) logger.log('Embedded: a stand-in for Keycloak, since Keycloak__BaseUrl is not set');
    return { settings: databaseUrl ? { Database__ConnectionString: databaseUrl } : {}, identity };
  }
}

interface Started {
  settings: FlatSettings;
  identity: EmbeddedComponents['identity'];
}

/** What each app's own entry point runs. In production the defaults are never asked for. */
export async function serveWithDefaults(apps: AppDefinition[], teardown: Teardown): Promise<'serving'> {
  await startProcess(apps, teardown, {
    developmentDefaults: new DevelopmentDefaults(apps, teardown).forServing,
    otherNames: DEV_NAMES,
  });
  return 'serving';
}
