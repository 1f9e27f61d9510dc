import { accessSync, constants } from 'node:fs';
import { z } from 'zod';
import { clientSettings, securitySettings, setting, USUAL_SERVICE_CLIENTS } from '@app/security';
import { parseRange } from '../input/client.address';
import { field } from '../input/input.fields';
import { DEFAULT_PRIVATE_PORT, pluginClients, Section, sectionOf, SERVICE_NAMES } from '../service.table';

/** Schemas by section and key. */
export type SettingShapes = Record<string, z.ZodRawShape>;

export type SettingsOf<Shapes extends SettingShapes> = {
  [Section in keyof Shapes]: z.output<z.ZodObject<Shapes[Section]>>;
};

export const addressRanges = setting.list(field.reading(parseRange, 'must list IP addresses or CIDR ranges'));

function readOrigin(text: string): string | undefined {
  const url = URL.parse(text);
  return url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/` ? url.origin : undefined;
}

export const webOrigin = field.reading(
  readOrigin,
  'must be an origin with no path, such as https://wallet.example.com',
);

const connectionString = setting.url('postgres', 'postgresql').optional();
const readableFile = setting.text
  .refine(isReadable, 'must be the path of a file that can be read')
  .optional();

const sealShape = {
  Key: setting.list(setting.text.min(32, 'must list keys of at least 32 characters')).optional(),
  OldRowsUntil: field.time.optional(),
};

const commonShapes = {
  Database: {
    ConnectionString: connectionString,
    PoolSize: setting.integer(2, 500).optional(),
  },
  Private: {
    Host: setting.text.default('127.0.0.1'),
    Port: setting.port.default(DEFAULT_PRIVATE_PORT),
    TrustedProxies: addressRanges.prefault('127.0.0.1,::1'),
  },
  Events: { Enabled: setting.flag.default(false) },
  Banking: { Enabled: setting.flag.default(false) },
  Seals: {
    ...sealShape,
    Enabled: setting.flag.default(true),
    EverySeconds: setting.integer(1, 86_400).default(10),
    MarksDir: setting.text.optional(),
  },
  Http: { MaxInFlight: setting.integer(1, 100_000).default(1_000) },
  Tls: { CertFile: readableFile, KeyFile: readableFile, EndsElsewhere: setting.flag.default(false) },
  Log: {
    Level: field.choice(['trace', 'debug', 'info', 'warn', 'error', 'silent']).default('info'),
    Format: field.choice(['json', 'text']).optional(),
  },
} satisfies SettingShapes;

/** Where a module is, and what it uses in place of the process's own database and client. */
const serviceShape = {
  Url: setting.httpUrl.optional(),
  Port: setting.port.optional(),
  Database: setting.section({ ConnectionString: connectionString }),
  Keycloak: setting.section(clientSettings),
  Seals: setting.section(sealShape),
};

export type ProcessSettings = z.output<z.ZodObject<typeof securitySettings>> &
  SettingsOf<typeof commonShapes & Record<Section, typeof serviceShape>>;

/** The settings of a process that hosts `apps`. */
export function settingsSchema(apps: readonly { settings?: SettingShapes }[]): z.ZodType<ProcessSettings> {
  const shapes: SettingShapes = { ...commonShapes };
  for (const section of SERVICE_NAMES.map(sectionOf))
    shapes[section] = { ...shapes[section], ...serviceShape };
  for (const [section, shape] of apps.flatMap((app) => Object.entries(app.settings ?? {}))) {
    shapes[section] = { ...shapes[section], ...shape };
  }
  const sections = Object.entries(shapes).map(
    ([section, shape]) => [section, setting.section(shape)] as const,
  );
  const clients = [...USUAL_SERVICE_CLIENTS, 'bank-client', 'kyc-client', ...pluginClients()];
  const ServiceClients = setting.list(setting.text).default(clients);
  return z.looseObject({
    ...securitySettings,
    Keycloak: setting.section({ ...securitySettings.Keycloak.unwrap().shape, ServiceClients }),
    ...Object.fromEntries(sections),
  }) as z.ZodType as z.ZodType<ProcessSettings>;
}

function isReadable(path: string): boolean {
  try {
    accessSync(path, constants.R_OK);
    return true;
  } catch {
    return false;
  }
}
