import { z } from 'zod';
import {
  type AddressRange,
  addressRanges,
  DEFAULT_GATEWAY_PORT,
  field,
  type SettingsOf,
} from '@app/platform';
import { type FlatSettings, isOn, setting, type SettingsStore } from '@app/security';
import { unsafeWebReasons, webSettings } from './web/web.settings';

const MAX_LIMIT = 1_000_000_000;
const NO_PROXIES =
  'Gateway__TrustedProxies is required in production with Tls__EndsElsewhere, or limits and fraud rules would see ' +
  'the proxy\'s address for every client. List the proxies, or write "none" if they keep the client\'s address';

function readOrigin(text: string): string | undefined {
  const url = URL.parse(text);
  if (text === '*') return text;
  return url && url.origin !== 'null' && url.pathname === '/' && !text.includes('*') ? url.origin : undefined;
}

export const gatewaySettings = {
  Gateway: {
    Host: setting.text.optional(),
    Port: setting.port.default(DEFAULT_GATEWAY_PORT),
    TrustedProxies: setting.text
      .transform((text) => (/^none$/i.test(text.trim()) ? '' : text))
      .pipe(addressRanges as z.ZodType<AddressRange[], string>)
      .default([]),
    TimeoutSeconds: setting.integer(1, 600).default(15),
  },
  RateLimit: {
    General: setting.integer(1, MAX_LIMIT).default(60),
    Auth: setting.integer(1, MAX_LIMIT).default(10),
    PerCaller: setting.integer(1, MAX_LIMIT).optional(),
  },
  Cors: {
    Origins: setting
      .list(field.reading(readOrigin, 'must list origins, such as https://app.example.com'))
      .optional(),
    Headers: setting
      .list(setting.text.regex(/^[\w-]+$/, 'must list names of headers, such as traceparent'))
      .default([]),
  },
  ...webSettings,
};

export type GatewaySettings = SettingsOf<typeof gatewaySettings>;

/** As they are now: they follow a reload. */
export function rateLimitsOf({ current }: SettingsStore): GatewaySettings['RateLimit'] {
  return (current as object as GatewaySettings).RateLimit;
}

export function unsafeGatewayReasons(given: FlatSettings): string[] {
  const hasWildcard = given.Cors__Origins?.includes('*');
  return [
    ...(hasWildcard ? ['Cors__Origins cannot have a wildcard in production'] : []),
    ...(isOn(given.Tls__EndsElsewhere) && !given.Gateway__TrustedProxies ? [NO_PROXIES] : []),
    ...unsafeWebReasons(given),
  ];
}
