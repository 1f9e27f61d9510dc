import { join, resolve } from 'node:path';
import { Logger } from '@nestjs/common';
import {
  type AppDefinition,
  BACK_CHANNEL_PATH,
  isEnabled,
  lacking,
  type LoadOptions,
  needsClient,
  ownKey,
  SERVICE_NAMES,
  type ServiceName,
  type Teardown,
} from '@app/platform';
import { type FlatSettings, isOn } from '@app/security';
import {
  type EmbeddedComponents,
  type EmbeddedOptions,
  useEmbeddedComponents,
} from '../embedded/components.client';
import { privateDir, randomSecret, remembered } from '../host/private.files';
import { KeycloakAdmin } from '../keycloak/keycloak.admin';
import { MAIL_FROM } from '../mail/mail.catcher';
import { writeAdminFile } from './admin.file';
import { DEV_NAMES, gatewayUrl, localUrl, readDevSettings } from './dev.settings';
import { sealDefaults } from './seal.defaults';
import { webDefaults } from './web.defaults';

const NO_SECOND_FACTOR =
  'Keycloak__StaffSecondFactor is true, but the stand-in for Keycloak has no second factor, so every staff route ' +
  'will answer 401. Turn the setting off, or use real Keycloak with "npm run start:stack".';

/** Stands in for each component that the settings do not name, for as long as a command runs. */
export class DevelopmentDefaults {
  /** Set once `forServing` has run, if the identity provider's admin login is known. */
  admin?: KeycloakAdmin;
  /** Set once `forServing` has run, if mail is caught. */
  mailPageUrl?: string;

  constructor(
    private readonly apps: readonly { name: string }[],
    private readonly teardown: Teardown,
  ) {}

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
      writeAdminFile(dev.Dev__DataDir, identity);
    } else if (given.Keycloak__BaseUrl && password) {
      this.admin = new KeycloakAdmin({
        baseUrl: given.Keycloak__BaseUrl.replace(/\/+$/, ''),
        username,
        password,
      });
    }

    const hosted = this.hostedWith(given);
    if (hosted.includes('events') && !given.EncryptionKey)
      settings.EncryptionKey = remembered(
        join(privateDir(dev.Dev__DataDir), 'encryption-key.json'),
        randomSecret,
      );
    Object.assign(settings, sealDefaults(given, hosted, true));
    const callers = hosted.filter((name) => needsClient(name, hosted));
    for (const name of lacking(given, 'Keycloak__ClientSecret', callers)) {
      const secret = await this.admin?.ensureClient(`${name}-client`);
      if (secret) settings[ownKey(name, 'Keycloak__ClientSecret')] = secret;
    }
    const hasGateway = this.apps.some(({ name }) => name === 'gateway');
    // Only the gateway needs the clients' secrets. The customer module needs the app's origin, for its mails.
    return { ...settings, ...(await webDefaults(given, standIn, hasGateway ? this.admin : undefined)) };
  };

  /** For a command that calls no identity provider, but whose settings must still name one. */
  readonly forDatabases = async (given: FlatSettings): Promise<FlatSettings> => {
    const { settings } = await this.start(given, undefined);
    return {
      ...settings,
      ...sealDefaults(given, this.hostedWith(given), false),
      Keycloak__BaseUrl: `http://127.0.0.1:${readDevSettings(given).Dev__IdentityPort}`,
    };
  };

  private hostedWith(given: FlatSettings): ServiceName[] {
    return SERVICE_NAMES.filter(
      (name) => this.apps.some((app) => app.name === name) && isEnabled(name, given),
    );
  }

  private async start(given: FlatSettings, standIn: EmbeddedOptions['identity']): Promise<Started> {
    const dataDir = resolve(readDevSettings(given).Dev__DataDir);
    const hosted = this.hostedWith(given);
    const components = await useEmbeddedComponents({
      dataDir,
      database: lacking(given, 'Database__ConnectionString', hosted).length > 0,
      identity: standIn,
      // Real Keycloak would not know where to send its links.
      mail: standIn && !given.Mail__Url && hosted.includes('customer'),
    });
    this.teardown.add(() => components.release());
    const { databaseUrl, identity, mail } = components;
    this.mailPageUrl = mail?.pageUrl;
    const logger = new Logger('Development');
    if (databaseUrl)
      logger.log(`Embedded: PostgreSQL in ${dataDir}, since Database__ConnectionString is not set`);
    if (identity) logger.log('Embedded: a stand-in for Keycloak, since Keycloak__BaseUrl is not set');
    if (mail) logger.log(`Embedded: a mail catcher at ${mail.pageUrl}, since Mail__Url is not set`);
    if (identity && isOn(given.Keycloak__StaffSecondFactor)) logger.warn(NO_SECOND_FACTOR);
    const settings = {
      ...(databaseUrl && { Database__ConnectionString: databaseUrl }),
      ...(mail && { Mail__Url: mail.url, Mail__From: MAIL_FROM }),
    };
    return { settings, identity };
  }
}

interface Started {
  settings: FlatSettings;
  identity: EmbeddedComponents['identity'];
}

export function defaultsForServing(apps: readonly AppDefinition[], teardown: Teardown): LoadOptions {
  return { developmentDefaults: new DevelopmentDefaults(apps, teardown).forServing, otherNames: DEV_NAMES };
}

export function defaultsForDatabases(apps: readonly AppDefinition[], teardown: Teardown): LoadOptions {
  return { developmentDefaults: new DevelopmentDefaults(apps, teardown).forDatabases, otherNames: DEV_NAMES };
}
