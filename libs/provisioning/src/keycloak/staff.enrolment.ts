import { type Execution, FlowEditor, required, type Step } from './flow.editor';
import { POST_BROKER_FLOW, POST_BROKER_SECOND_FACTOR } from './realm.flows';
import type { RealmWork } from './realm.work';
import { markOf, METHODS } from './sign-in.methods';

const STAFF_ROLES = ['wf-admin', 'wf-officer', 'wf-support'];
/** A condition can name only one role, so every staff role includes this one. */
const MUST_ENROL = {
  name: 'needs-second-factor',
  description: 'Must set up a second factor on the login page',
};
const BROWSER_FLOW = 'wallet browser';
const AT_LOGIN = 'wallet staff enrolment';
const AFTER_BROKER = 'wallet staff enrolment after a broker';

interface Place {
  /** The flow that gets the step. */
  parent: string;
  /** The flow in that which asks for a second factor, of those who have one. */
  secondFactor: string;
}

/** Whether the login pages make staff set up a code. It is the services that refuse a token without one. */
export class StaffEnrolment {
  private readonly flows: FlowEditor;

  constructor(private readonly work: RealmWork) {
    this.flows = new FlowEditor(work.admin);
  }

  async turnOn(): Promise<void> {
    const { work } = this;
    await work.ensureRole(MUST_ENROL);
    for (const role of STAFF_ROLES)
      await work.ensureListed(
        `give ${role} the role ${MUST_ENROL.name}`,
        `/roles/${role}/composites`,
        `/roles/${MUST_ENROL.name}`,
      );
    await this.turnOnAtLogin(await this.browserFlow());
    if (!(await this.activeStep(POST_BROKER_FLOW, AFTER_BROKER)))
      await work.change('make staff who come from another provider set up a code', () =>
        this.add(POST_BROKER_FLOW, AFTER_BROKER, {
          parent: POST_BROKER_FLOW,
          secondFactor: POST_BROKER_SECOND_FACTOR,
        }),
      );
  }

  async turnOff(): Promise<void> {
    for (const [flow, alias] of [
      [await this.browserFlow(), AT_LOGIN],
      [POST_BROKER_FLOW, AFTER_BROKER],
    ] as const) {
      const step = await this.activeStep(flow, alias);
      if (step)
        await this.work.change(`turn "${alias}" off`, () => this.flows.require(flow, step, 'DISABLED'));
    }
  }

  private async turnOnAtLogin(bound: string): Promise<void> {
    const { work, flows } = this;
    if (await this.activeStep(bound, AT_LOGIN)) return;
    const isOperators = (await flows.find(bound))?.builtIn === false;
    if (isOperators && !placeOf(await flows.executions(bound))) {
      if (!(await flows.authenticatorsOf(bound)).some((id) => (METHODS[id] ?? 'pwd') !== 'pwd'))
        work.refuse(
          `Keycloak's flow "${bound}" asks for no second factor, so Keycloak__StaffSecondFactor would lock all staff out. Add an OTP form to it.`,
        );
      work.note(
        `your flow "${bound}" is not of the usual shape, so it is up to you that staff set up a code`,
      );
      return;
    }

    // A built-in flow takes no new steps. Its copy keeps what the operator has set in it.
    const alias = isOperators ? bound : BROWSER_FLOW;
    await work.change(`make staff set up a code when they sign in, in the flow "${alias}"`, async () => {
      if (!(await flows.find(alias))) await flows.copy(bound, alias);
      const place = placeOf(await flows.executions(alias));
      if (!place) throw new Error(`Keycloak's flow "${alias}" has no password form with a code beside it.`);
      await this.add(alias, AT_LOGIN, place);
      await work.admin.update(() => ({ browserFlow: alias }));
    });
  }

  /** One that is there but off may be half made, and is replaced. */
  private async add(flow: string, alias: string, { parent, secondFactor }: Place): Promise<void> {
    const known = await this.step(flow, alias);
    if (known?.requirement === 'CONDITIONAL') return;
    if (known) await this.work.admin.call('DELETE', `/authentication/executions/${known.id}`);
    const steps: Step[] = [
      required('conditional-user-role', { condUserRole: MUST_ENROL.name }),
      // Someone who has a second factor has just been asked for it, and is not asked again.
      required('conditional-sub-flow-executed', {
        flow_to_check: secondFactor,
        check_result: 'not-executed',
      }),
      required('auth-otp-form', markOf('otp')),
    ];
    await this.flows.append(parent, { alias, requirement: 'CONDITIONAL', steps });
  }

  private async browserFlow(): Promise<string> {
    return (await this.work.realm())?.browserFlow ?? 'browser';
  }

  private async step(flow: string, alias: string): Promise<Execution | undefined> {
    return (await this.flows.executions(flow)).find(({ displayName }) => displayName === alias);
  }

  private async activeStep(flow: string, alias: string): Promise<Execution | undefined> {
    const step = await this.step(flow, alias);
    return step?.requirement === 'CONDITIONAL' ? step : undefined;
  }
}

/** Beside the password form, if a flow with a code's form is there too. */
function placeOf(executions: Execution[]): Place | undefined {
  const parentOf = (step?: Execution): Execution | undefined =>
    step && executions.slice(0, executions.indexOf(step)).findLast(({ level }) => level < step.level);
  const forms = parentOf(executions.find(({ providerId = '' }) => METHODS[providerId] === 'pwd'));
  const code = executions.find(
    (step) => step.providerId === 'auth-otp-form' && parentOf(parentOf(step)) === forms,
  );
  const secondFactor = parentOf(code);
  return forms && secondFactor && { parent: forms.displayName, secondFactor: secondFactor.displayName };
}
