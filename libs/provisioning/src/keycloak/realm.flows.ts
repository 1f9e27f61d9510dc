import { FlowEditor, required, type Step } from './flow.editor';
import type { FlowBinding } from './realm.file';
import type { RealmWork } from './realm.work';

export const FIRST_BROKER_FLOW = 'wallet first broker login';
export const POST_BROKER_FLOW = 'wallet post broker login';

export const POST_BROKER_SECOND_FACTOR = 'wallet second factor after a broker';
/** The authenticators that let a user of another provider into a login that has their email. */
export const JOINS_BY_EMAIL = /^idp-(?:auto-link|confirm-link|email-verification)$/;

interface ShippedFlow {
  alias: string;
  purpose: string;
  steps: Step[];
  /** What it becomes the realm's flow for, and the steps of another flow that defeat its purpose. */
  replaces?: { binding: FlowBinding; unsafeSteps: RegExp };
}

const secondFactorIfAny = (alias: string): Step => ({
  alias,
  requirement: 'CONDITIONAL',
  steps: [
    required('conditional-user-configured'),
    { provider: 'auth-otp-form', requirement: 'ALTERNATIVE' },
    { provider: 'webauthn-authenticator', requirement: 'ALTERNATIVE' },
  ],
});

export const SHIPPED_FLOWS: ShippedFlow[] = [
  {
    alias: 'wallet reset credentials',
    purpose: 'a password reset asks for the second factor, and never replaces it',
    steps: [
      required('reset-credentials-choose-user'),
      required('reset-credential-email'),
      secondFactorIfAny('wallet second factor before a reset'),
      required('reset-password'),
    ],
    replaces: { binding: 'resetCredentialsFlow', unsafeSteps: /^reset-otp$/ },
  },
  {
    alias: FIRST_BROKER_FLOW,
    purpose: "another provider's user is never joined to a login by email",
    steps: [
      required('idp-review-profile', { 'update.profile.on.first.login': 'missing' }),
      required('idp-create-user-if-unique'),
    ],
    replaces: {
      binding: 'firstBrokerLoginFlow',
      unsafeSteps: JOINS_BY_EMAIL,
    },
  },
  {
    alias: POST_BROKER_FLOW,
    purpose: "another provider's user is asked for a second factor that they have set up here",
    // A flow in which no step has run fails.
    steps: [secondFactorIfAny(POST_BROKER_SECOND_FACTOR), required('allow-access-authenticator')],
  },
];

/**
 * Each takes the place of Keycloak's built-in flow, but not of one that the operator has made. Answers with the
 * bindings that are left with an unsafe flow.
 */
export async function ensureFlows(work: RealmWork): Promise<FlowBinding[]> {
  const flows = new FlowEditor(work.admin);
  const unsafe: FlowBinding[] = [];
  for (const { alias, purpose, steps, replaces } of SHIPPED_FLOWS) {
    const step = alias.replace('wallet ', '');
    const bound = replaces && (await work.realm())?.[replaces.binding];
    const isKept =
      bound !== undefined && ((await work.hasDone(step)) || (await flows.find(bound))?.builtIn === false);
    await work.once(step, `add the flow "${alias}": ${purpose}`, async () => {
      if (bound !== alias) await flows.build(alias, purpose, steps);
      if (replaces && !isKept) await work.admin.update(() => ({ [replaces.binding]: alias }));
    });

    if (
      !replaces ||
      !isKept ||
      !(await flows.authenticatorsOf(bound)).some((id) => replaces.unsafeSteps.test(id))
    )
      continue;
    work.note(`your flow "${bound}" stays in use. Bind "${alias}" in its place, so that ${purpose}`);
    unsafe.push(replaces.binding);
  }
  return unsafe;
}
