import type { RealmAdmin } from './realm.admin';

type Requirement = 'REQUIRED' | 'ALTERNATIVE' | 'CONDITIONAL' | 'DISABLED';

/** An authenticator, or a flow inside a flow. */
export type Step = { requirement: Requirement } & (
  { provider: string; config?: Record<string, string> } | { alias: string; steps: Step[] }
);

export const required = (provider: string, config?: Record<string, string>): Step => ({
  provider,
  config,
  requirement: 'REQUIRED',
});

/** A line of Keycloak's listing of a flow, which goes depth first. */
export interface Execution {
  id: string;
  level: number;
  requirement: Requirement;
  /** For a flow, its alias. */
  displayName: string;
  /** A flow has none. */
  providerId?: string;
  authenticationConfig?: string;
}

const FLOWS = '/authentication/flows';
const pathOf = (alias: string): string => `${FLOWS}/${encodeURIComponent(alias)}`;

/** Keycloak's authentication flows, which its API changes one step at a time. */
export class FlowEditor {
  constructor(private readonly admin: RealmAdmin) {}

  async find(alias: string): Promise<{ id: string; builtIn: boolean } | undefined> {
    const flows = await this.admin.find<{ id: string; alias: string; builtIn: boolean }[]>(FLOWS);
    return flows?.find((flow) => flow.alias === alias);
  }

  async executions(alias: string): Promise<Execution[]> {
    return (await this.admin.find<Execution[]>(`${pathOf(alias)}/executions`)) ?? [];
  }

  /** The authenticators that can run: those that are not disabled, nor inside a flow that is. */
  async authenticatorsOf(alias: string): Promise<string[]> {
    let disabledAt = Infinity;
    return (await this.executions(alias)).flatMap(({ level, requirement, providerId }) => {
      if (level <= disabledAt) disabledAt = requirement === 'DISABLED' ? level : Infinity;
      return disabledAt === Infinity && providerId ? providerId : [];
    });
  }

  /** Replaces the half of it that an earlier run may have left. */
  async build(alias: string, description: string, steps: Step[]): Promise<void> {
    await this.remove(alias);
    await this.admin.call('POST', FLOWS, {
      alias,
      description,
      providerId: 'basic-flow',
      topLevel: true,
      builtIn: false,
    });
    for (const step of steps) await this.append(alias, step);
  }

  async copy(from: string, newName: string): Promise<void> {
    await this.admin.call('POST', `${pathOf(from)}/copy`, { newName });
  }

  /** A flow takes effect only when it is whole. */
  async append(parent: string, step: Step): Promise<void> {
    const path = `${pathOf(parent)}/executions`;
    if ('alias' in step)
      await this.admin.call('POST', `${path}/flow`, { alias: step.alias, type: 'basic-flow' });
    else await this.admin.call('POST', `${path}/execution`, { provider: step.provider });
    const added = (await this.executions(parent)).findLast(({ level }) => level === 0) as Execution;
    if ('alias' in step) for (const inner of step.steps) await this.append(step.alias, inner);
    else if (step.config) await this.configure(added, step.config);
    await this.require(parent, added, step.requirement);
  }

  async require(flow: string, execution: Execution, requirement: Requirement): Promise<void> {
    await this.admin.call('PUT', `${pathOf(flow)}/executions`, { ...execution, requirement });
  }

  async configOf({
    authenticationConfig: id,
  }: Execution): Promise<{ config: Record<string, string> } | undefined> {
    return id ? this.admin.find(`/authentication/config/${id}`) : undefined;
  }

  /** Sets these keys, and keeps the others. */
  async configure(execution: Execution, config: Record<string, string>): Promise<void> {
    const known = await this.configOf(execution);
    if (known) {
      const path = `/authentication/config/${execution.authenticationConfig ?? ''}`;
      await this.admin.call('PUT', path, { ...known, config: { ...known.config, ...config } });
    } else {
      await this.admin.call('POST', `/authentication/executions/${execution.id}/config`, {
        alias: `wallet ${execution.id}`,
        config,
      });
    }
  }

  private async remove(alias: string): Promise<void> {
    const flow = await this.find(alias);
    if (flow) await this.admin.call('DELETE', `${FLOWS}/${flow.id}`);
  }
}
