import { Logger } from '@nestjs/common';
import { describeFailure } from '../errors/failure.describer';
import type { ReadinessChecks } from './health.module';

/** What one module cannot work without. Its providers add to it, and readiness asks. */
export class ModuleNeeds {
  readonly checks: ReadinessChecks = {};
  private readonly logger = new Logger('Readiness');

  constructor(private readonly module: string) {}

  /** `whyNot` rejects, or answers with a cause, while the need is not met. The cause is logged and not served. */
  add(need: string, whyNot: () => Promise<string | undefined>): void {
    const name = this.module + need;
    let logged: string | undefined;
    this.checks[name] = async () => {
      const cause = await whyNot().catch(describeFailure);
      if (cause && cause !== logged) this.logger.warn(`Not ready, ${name}: ${cause}`);
      logged = cause;
      return !cause;
    };
  }
}
