import { z } from 'zod';
import {
  brandSettings,
  field,
  type SettingsOf,
  USUAL_COLOUR,
  USUAL_NAME,
  WEB_APP_NAMES,
  type WebAppName,
  webOrigin,
} from '@app/platform';
import { type FlatSettings, isHttps, setting, type SettingsStore } from '@app/security';

/** What the names of an application's own settings start with. */
const PREFIXES = { console: 'Console', app: 'App' } as const;

function readLink(text: string): string | undefined {
  const url = URL.parse(text);
  return url && /^https?:$/.test(url.protocol) ? url.href : undefined;
}

const apps = setting.list(
  setting.text.toLowerCase().pipe(z.enum(WEB_APP_NAMES, { error: 'may list only console and app' })),
);

const idleSeconds = setting.integer(1, 30 * 86_400).default(900);

export const webSettings = {
  Web: {
    Apps: apps.default([]),
    ConsoleOrigin: webOrigin.optional(),
    ConsoleClientId: setting.text.default('console-client'),
    ConsoleClientSecret: setting.text.optional(),
    ConsoleIdleSeconds: idleSeconds,
    AppOrigin: webOrigin.optional(),
    AppClientId: setting.text.default('app-client'),
    AppClientSecret: setting.text.optional(),
    AppIdleSeconds: idleSeconds,
    Name: brandSettings.Name.default(USUAL_NAME),
    Colour: brandSettings.Colour.default(USUAL_COLOUR),
    MessagesDir: brandSettings.MessagesDir.optional(),
    KycUrl: field.reading(readLink, 'must be an http:// or https:// address').optional(),
    LogoFile: brandSettings.LogoFile.optional(),
  },
};

export type WebSettings = SettingsOf<typeof webSettings>['Web'];

/** One of the two applications, as this gateway serves it. */
export interface WebApp {
  name: WebAppName;
  origin: string;
  clientId: string;
  clientSecret: string;
  idleMs: number;
}

/** The `Web` settings as of the latest reload. */
export function webSettingsOf({ current }: SettingsStore): WebSettings {
  return (current as object as { Web: WebSettings }).Web;
}

/** An application's settings, or nothing if this gateway does not serve it. */
export function webAppOf(settings: SettingsStore, name: WebAppName): WebApp | undefined {
  const web = webSettingsOf(settings);
  const prefix = PREFIXES[name];
  const { [`${prefix}Origin` as const]: origin, [`${prefix}ClientSecret` as const]: clientSecret } = web;
  if (!web.Apps.includes(name) || !origin || !clientSecret) return undefined;
  return {
    name,
    origin,
    clientSecret,
    clientId: web[`${prefix}ClientId`],
    idleMs: web[`${prefix}IdleSeconds`] * 1000,
  };
}

/**
 * The applications that a request with this Host header may reach. Where the two have host names of their own, the
 * console is served at its own and nowhere else, and the app everywhere but there.
 */
export function servedApps(settings: SettingsStore, host = ''): WebApp[] {
  const served = WEB_APP_NAMES.flatMap((name) => webAppOf(settings, name) ?? []);
  const [app, desk] = served;
  if (!app || !desk || app.origin === desk.origin) return served;
  return [isHostOf(desk, host) ? desk : app];
}

export function isHostOf({ origin }: WebApp, host = ''): boolean {
  return URL.parse(`${new URL(origin).protocol}//${host}`)?.origin === origin;
}

/** The setting `key` of each application that is to be served. */
function keysOf(given: FlatSettings, key: string): string[] {
  return (apps.safeParse(given.Web__Apps).data ?? []).map((name) => `Web__${PREFIXES[name]}${key}`);
}

export function missingWebSettings(given: FlatSettings): string[] {
  return [...keysOf(given, 'Origin'), ...keysOf(given, 'ClientSecret')]
    .filter((key) => !given[key])
    .map((key) => `${key} is required by Web__Apps`);
}

export function unsafeWebReasons(given: FlatSettings): string[] {
  const isPlain = (key: string): boolean => Boolean(given[key]) && !isHttps(given[key]);
  return [
    ...keysOf(given, 'Origin')
      .filter(isPlain)
      .map((key) => `${key} must be an https:// origin in production`),
    ...(isPlain('Web__KycUrl') ? ['Web__KycUrl must be an https:// URL in production'] : []),
  ];
}
