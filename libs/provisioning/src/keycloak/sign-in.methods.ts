import { type Execution, FlowEditor } from './flow.editor';
import { SHIPPED_FLOWS } from './realm.flows';
import type { RealmWork } from './realm.work';

/** What a token's `amr` says of each authenticator, in the words of RFC 8176. */
export const METHODS: Record<string, string> = {
  'auth-username-password-form': 'pwd',
  'auth-password-form': 'pwd',
  'direct-grant-validate-password': 'pwd',
  'auth-otp-form': 'otp',
  'auth-conditional-otp-form': 'otp',
  'direct-grant-validate-otp': 'otp',
  'auth-recovery-authn-code-form': 'otp',
  'webauthn-authenticator': 'hwk',
};
const METHOD = 'default.reference.value';
/** Longer than any session. Without an age, a method vanishes from the next token. */
const METHOD_MAX_AGE_SECONDS = 365 * 86_400;

/** The configuration with which an authenticator names its method. */
export function markOf(method: string): Record<string, string> {
  return { [METHOD]: method, 'default.reference.maxAge': String(METHOD_MAX_AGE_SECONDS) };
}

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
    for (const { execution, method } of unmarked) await flows.configure(execution, markOf(method));
  });
}
