import {
  brandSettings,
  ownKey,
  type ServiceName,
  type SettingsOf,
  USUAL_COLOUR,
  USUAL_NAME,
  webOrigin,
} from '@app/platform';
import { type FlatSettings, setting } from '@app/security';

export const customerSettings = {
  Mail: { Url: setting.url('smtp', 'smtps').optional(), From: setting.text.optional() },
  Web: {
    Name: brandSettings.Name.default(USUAL_NAME),
    Colour: brandSettings.Colour.default(USUAL_COLOUR),
    MessagesDir: brandSettings.MessagesDir.optional(),
    AppOrigin: webOrigin.optional(),
  },
};

export type CustomerSettings = SettingsOf<typeof customerSettings>;

export function whyMailIsUnfit({ Mail__Url: url, Mail__From: from }: FlatSettings): string[] {
  return !url === !from ? [] : ['Mail__Url and Mail__From go together'];
}

/** Few requests call the other modules, so a wrong default address would go unnoticed until someone leaves. */
export function missingAddresses(given: FlatSettings, remote: ServiceName[]): string[] {
  return remote
    .map((name) => ownKey(name, 'Url'))
    .filter((key) => !given[key])
    .map((key) => `${key} is required in production: the customer module calls each module that is on`);
}
