/** Every reason why a process cannot start with its settings. Reasons name keys, never values. */
export class SettingsError extends Error {
  override readonly name = 'SettingsError';

  constructor(readonly reasons: string[]) {
    super(['The settings cannot be used:', ...reasons.map((reason) => `  - ${reason}`)].join('\n'));
  }
}
