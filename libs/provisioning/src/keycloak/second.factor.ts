import { type Execution, FlowEditor, required, type Step } from './flow.editor';
import { SHIPPED_FLOWS } from './realm.flows';
import type { RealmWork } from './realm.work';

const STAFF_ROLES = ['wf-admin', 'wf-officer', 'wf-support'];
/** A condition can name only one role, so every staff role includes this one. */
const MUST_ENROL = {
  name: 'needs-second-factor',
  description: 'Must set up a second factor on the login page',
};
const BROWSER_FLOW = 'wallet browser';
const ENROLMENT_FLOW = 'wallet staff enrolment';

/** What a token's `amr` says of each authenticator, in the words of RFC 8176. */
const METHODS: Record<string, string> = {
  'auth-username-password-form': 'pwd',
  'auth-password-form': 'pwd',
  'direct-grant-validate-password': 'pwd',
  'auth-otp-form': 'otp',
  'direct-grant-validate-otp': 'otp',
  'auth-recovery-authn-code-form': 'otp',
  'webauthn-authenticator': 'hwk',
};
const METHOD = 'default.reference.value';
/** Longer than any session. Without an age, a method vanishes from the next token. */
const METHOD_MAX_AGE_SECONDS = 365 * 86_400;

/** Has each step that checks a credential leave its mark in the token, in whichever flows the realm uses. */
export async function ensureProof(work: RealmWork): Promise<void> {
  const flows = new FlowEditor(work.admin);
  const realm = await work.realm();
  const unmarked: { execution: Execution; method: string }[] = [];
  for (const alias of realm
    ? [realm.browserFlow, realm.directGrantFlow, ...SHIPPED_FLOWS.map((flow) => flow.alias)]
    : []) {
    for (const execution of await flows.executions(alias)) {
      const method = METHODS[execution.providerId ?? ''];
      if (method && !(await flows.configOf(execution))?.config[METHOD]) unmarked.push({ execution, method });
    }
  }
  if (realm && unmarked.length === 0) return;
  await work.change('have tokens say whether a second factor was shown', async () => {
    for (const { execution, method } of unmarked)
      await flows.configure(execution, {
        [METHOD]: method,
        'default.reference.maxAge': String(METHOD_MAX_AGE_SECONDS),
      });
  });
}

/** Whether the login page makes staff set up a code. It is the services that refuse a token without one. */
export async function setStaffEnrolment(work: RealmWork, isOn: boolean): Promise<void> {
  const { admin } = work;
  const flows = new FlowEditor(admin);
  const bound = (await work.realm())?.browserFlow ?? 'browser';
  const enrolment = (await flows.executions(bound)).find(({ displayName }) => displayName === ENROLMENT_FLOW);
  const isActive = enrolment?.requirement === 'CONDITIONAL';
  if (!isOn) {
    if (isActive)
      await work.change('stop making staff set up a code', () => flows.require(bound, enrolment, 'DISABLED'));
    return;
  }

  await work.ensureRole(MUST_ENROL);
  for (const role of STAFF_ROLES)
    await work.ensureListed(
      `give ${role} the role ${MUST_ENROL.name}`,
      `/roles/${role}/composites`,
      `/roles/${MUST_ENROL.name}`,
    );
  if (isActive) return;

  const isOperators = (await flows.find(bound))?.builtIn === false;
  if (isOperators && !placeOf(await flows.executions(bound)))
    return work.note(
      `your flow "${bound}" has no password form with a conditional code beside it, so staff are not made to set one up`,
    );
  await work.change('make staff set up a code when they sign in', async () => {
    // A built-in flow takes no new steps. Its copy keeps what the operator has set in it.
    const alias = isOperators ? bound : BROWSER_FLOW;
    if (!isOperators) await flows.copy(bound, alias);
    if (enrolment) await admin.call('DELETE', `/authentication/executions/${enrolment.id}`);
    const place = placeOf(await flows.executions(alias));
    if (!place) throw new Error(`Keycloak's flow "${bound}" has no password form with a code beside it.`);
    await flows.append(place.forms, enrolmentAfter(place.secondFactor));
    await admin.update(() => ({ browserFlow: alias }));
  });
}

/** Someone who has a second factor has just been asked for it, and is not asked again. */
function enrolmentAfter(secondFactor: string): Step {
  const steps = [
    required('conditional-user-role', { condUserRole: MUST_ENROL.name }),
    required('conditional-sub-flow-executed', { flow_to_check: secondFactor, check_result: 'not-executed' }),
    required('auth-otp-form'),
  ];
  return { alias: ENROLMENT_FLOW, requirement: 'CONDITIONAL', steps };
}

/** The inner flow that asks for the password, and the one inside that which asks for a code. */
function placeOf(executions: Execution[]): { forms: string; secondFactor: string } | undefined {
  const parentOf = (step?: Execution): Execution | undefined =>
    step && executions.slice(0, executions.indexOf(step)).findLast(({ level }) => level < step.level);
  const forms = parentOf(executions.find(({ providerId = '' }) => METHODS[providerId] === 'pwd'));
  const code = executions.find(
    (step) => step.providerId === 'auth-otp-form' && parentOf(parentOf(step)) === forms,
  );
  const secondFactor = parentOf(code);
  return forms && secondFactor && { forms: forms.displayName, secondFactor: secondFactor.displayName };
}
