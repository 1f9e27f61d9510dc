type Server = 'Keycloak' | 'Vault' | 'PostgreSQL' | 'Files';

/** Every write goes through this, so that a dry run makes none and names them all. No text may hold a secret. */
export class Plan {
  readonly changes: string[] = [];
  /** What is left as the operator has it, although they may want it otherwise. */
  readonly notes: string[] = [];

  /** Why a real run would stop. */
  readonly refusals: string[] = [];

  constructor(
    readonly isDryRun = false,
    private readonly onChange?: (line: string) => void,
  ) {}

  async change(server: Server, text: string, apply: () => unknown): Promise<void> {
    const line = `${server}: ${text}`;
    if (!this.isDryRun) await apply();
    this.changes.push(line);
    this.onChange?.(line);
  }

  /** A real run stops here. A dry run goes on, so that it can name every refusal at once. */
  refuse(reason: string): void {
    if (!this.isDryRun) throw new Error(reason);
    this.refusals.push(reason);
  }

  note(server: Server, text: string): void {
    this.notes.push(`${server}: ${text}`);
  }
}
