import type { SettingsOf } from '@app/platform';
import { setting } from '@app/security';

export const bankSettings = { Banking: { TrustServiceStatements: setting.flag.default(false) } };
export type BankSettings = SettingsOf<typeof bankSettings>;
