import type { SettingsStore } from '@app/security';
import { Sealer } from '../seals/sealer';
import { sectionOf, type ServiceName } from '../service.table';
import type { ProcessSettings } from './process.settings';

export function sealerOf(name: ServiceName, settings: SettingsStore<ProcessSettings>): Sealer {
  return new Sealer(name, () => {
    const { Seals, [sectionOf(name)]: own } = settings.current;
    return {
      isOn: Seals.Enabled,
      secrets: own.Seals.Key ?? Seals.Key ?? [],
      everySeconds: Seals.EverySeconds,
      oldRowsUntil: own.Seals.OldRowsUntil ?? Seals.OldRowsUntil,
      marksDir: Seals.MarksDir,
    };
  });
}
