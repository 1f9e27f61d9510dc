import type { ConfigService } from '@nestjs/config';
import { addressRanges, DAY_MS, type SettingsOf } from '@app/platform';
import { type FlatSettings, setting } from '@app/security';

const SHORTEST_KEY = 32;

export const eventsSettings = {
  // A delivery's last try comes after three and a half days, and needs its event.
  Events: { KeepDays: setting.integer(4, 3_650).default(30) },
  Webhooks: { AllowedNetworks: addressRanges.prefault('') },
};

export type EventsSettings = SettingsOf<typeof eventsSettings> & {
  EncryptionKey: string;
  PreviousEncryptionKey?: string;
};

export function whyKeyIsUnfit({ EncryptionKey: key = '' }: FlatSettings): string[] {
  if (key.length >= SHORTEST_KEY) return [];
  return [
    `EncryptionKey must have at least ${SHORTEST_KEY} characters while Events__Enabled is true: make one with "openssl rand -base64 32"`,
  ];
}

export function keptSince(config: ConfigService<EventsSettings, true>): Date {
  return new Date(Date.now() - config.get('Events', { infer: true }).KeepDays * DAY_MS);
}
