import { Injectable } from '@nestjs/common';
import { Security } from './security';
import { type SecurityOptions, toSettingsOptions } from './security.options';
import { SettingsStore } from './settings/settings.store';

/** Makes an application's `Security`. It is a provider so that a testing module can override it. */
@Injectable()
export class SecurityStarter {
  async start(options: SecurityOptions): Promise<Security> {
    return Security.start(await SettingsStore.load(toSettingsOptions(options)));
  }
}
