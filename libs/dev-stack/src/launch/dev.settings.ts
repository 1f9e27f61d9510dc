import { z } from 'zod';
import {
  DEFAULT_GATEWAY_PORT,
  DEFAULT_PRIVATE_PORT,
  field,
  ownKey,
  type ServiceName,
  SERVICES,
  settingsSchema,
} from '@app/platform';
import { WEB_APPS } from '@app/provisioning';
import { type FlatSettings, readEnvironment, setting, settingNames, SettingsError } from '@app/security';

/** Flat, because they are read before the product's own settings exist: they decide some of those. */
export const devSettingsSchema = z.object({
  Dev__DataDir: setting.text.default('.wallet-dev'),
  Dev__Password: field.verbatim(8, 128).default('wallet-dev-password'),
  Dev__IdentityPort: setting.port.default(8080),
  Dev__VaultPort: setting.port.default(8200),
  Dev__KeycloakAdminUser: setting.text.default('admin'),
  Dev__KeycloakAdminPassword: setting.text.optional(),
  // The product's own validation names a fault in these, together with any others.
  Gateway__Port: setting.port.catch(DEFAULT_GATEWAY_PORT),
  Private__Port: setting.port.catch(DEFAULT_PRIVATE_PORT),
  Tls__CertFile: setting.text.optional(),
});

export type DevSettings = z.output<typeof devSettingsSchema>;

export const DEV_NAMES = settingNames(devSettingsSchema).filter((name) => name.startsWith('Dev__'));

/** The environment as a launcher reads it, before any process has loaded its settings. */
export function readGiven(moreNames: string[] = []): FlatSettings {
  const known = [...settingNames(settingsSchema([])), ...settingNames(devSettingsSchema), 'Gateway__Host'];
  const web = WEB_APPS.flatMap(({ originKey, secretKey, clientIdKey }) => [
    originKey,
    secretKey,
    clientIdKey,
  ]);
  return readEnvironment(process.env, '.env', [...known, 'Web__Apps', ...web, ...moreNames]);
}

export function readDevSettings(given: FlatSettings): DevSettings {
  const parsed = devSettingsSchema.safeParse(given);
  if (parsed.success) return parsed.data;
  throw new SettingsError(parsed.error.issues.map(({ path, message }) => `${path.join('')} ${message}`));
}

export function servicePort(given: FlatSettings, name: ServiceName): number {
  const key = ownKey(name, 'Port');
  const parsed = setting.port.default(SERVICES[name].port).safeParse(given[key]);
  if (parsed.success) return parsed.data;
  throw new SettingsError(parsed.error.issues.map(({ message }) => `${key} ${message}`));
}

export function localUrl({ Tls__CertFile }: DevSettings, host: string, port: number): string {
  return `${Tls__CertFile ? 'https' : 'http'}://${host}:${port}`;
}

export function gatewayUrl(dev: DevSettings): string {
  return localUrl(dev, 'localhost', dev.Gateway__Port);
}
