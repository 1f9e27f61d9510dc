import { definePlugin, defineRuleKind, ruleFields } from 'wallet-framework';

/** Screens both parties of a payment against a list that an HTTP service at `url` keeps. */
export function screening(url) {
  /** How like a name on the list this one is, from 0 to 100. It throws rather than guess: the payment then waits. */
  async function scoreOf(name, signal) {
    // In the body, since URLs end up in logs.
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ name }),
      signal,
    });
    if (response.status !== 200) throw new Error(`The list answered ${response.status}`);
    // The parser's own message would quote the answer, and so perhaps a name.
    const score = (await response.json().catch(() => null))?.score;
    if (typeof score !== 'number' || score < 0 || score > 100) throw new Error('The list gave no score');
    return score;
  }

  const nameScreening = defineRuleKind({
    name: 'NameScreening',
    title: 'Name screening',
    about: 'Compares the names of both parties with a sanctions list.',
    fields: { minScore: ruleFields.integer('Lowest score that is a match', 1, 100) },
    sentence: (rule) => `to or from a name that scores ${rule.minScore} or more on the list`,
    condition: (rule) => ({
      async asks({ customer, other }, signal) {
        // A bank may report a deposit without its payer's name.
        const names = [customer.name, other.name].filter(Boolean);
        const scores = await Promise.all(names.map((name) => scoreOf(name, signal)));
        return scores.some((score) => score >= rule.minScore);
      },
    }),
  });

  return definePlugin({ name: 'screening', ruleKinds: [nameScreening] });
}
