import { addressRanges, DEFAULT_GATEWAY_PORT, field, type SettingsOf } from '@app/platform';
import { type FlatSettings, setting, type SettingsStore } from '@app/security';
import { unsafeWebReasons, webSettings } from './web/web.settings';

const MAX_LIMIT = 1_000_000_000;

function readOrigin(text: string): string | undefined {
  const url = URL.parse(text);
  if (text === '*') return text;
  return url && url.origin !== 'null' && url.pathname === '/' && !text.includes('*') ? url.origin : undefined;
}

export const gatewaySettings = {
  Gateway: {
    Host: setting.text.optional(),
    Port: setting.port.default(DEFAULT_GATEWAY_PORT),
    TrustedProxies: addressRanges.default([]),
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
    ...unsafeWebReasons(given),
  ];
}
