import type { SettingsOf } from '@app/platform';
import { type FlatSettings, setting } from '@app/security';

export const customerSettings = {
  Mail: { Url: setting.url('smtp', 'smtps').optional(), From: setting.text.optional() },
};

export type CustomerSettings = SettingsOf<typeof customerSettings>;

export function whyMailIsUnfit({ Mail__Url: url, Mail__From: from }: FlatSettings): string[] {
  return !url === !from ? [] : ['Mail__Url and Mail__From go together'];
}
