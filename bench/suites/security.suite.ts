import { join } from 'node:path';
import { REMEMBERED_TOKENS } from '../../libs/security/src/tokens/remembered.tokens';
import type { Suite } from '../bench.context';
import { wrk, writeCallers } from '../load/wrk.load';
import { alternate } from '../rounds';
import { startServer } from '../servers/server.process';

const USERS = 1_000;

export const security: Suite = {
  tools: ['wrk'],
  async run(context) {
    const { issuer, dir, report, teardown } = context;
    const env = { Keycloak__BaseUrl: issuer.url };
    const [ours, recipe] = await Promise.all([
      startServer('guarded', env, teardown),
      startServer('recipe', env, teardown),
    ]);
    const callers = Array.from({ length: USERS + REMEMBERED_TOKENS * 2 }, (_, index) => ({
      token: issuer.tokenOf(`customer${index}@example.com`, 'wf-customer'),
    }));
    // Sent in turn, each of these has left the guard's memory before it comes again, and so is new to it.
    const newTokens = writeCallers(join(dir, 'new-tokens'), callers.slice(USERS));
    const knownTokens = writeCallers(join(dir, 'known-tokens'), callers.slice(0, USERS));
    const noToken = writeCallers(join(dir, 'no-token'), [{ token: '' }]);

    const found = await alternate(
      {
        "Guarded route, 1,000 users' tokens": wrk(`${ours}/guarded`, knownTokens),
        'The same route, anonymous': wrk(`${ours}/anonymous`, noToken),
        'Anonymous, but sent those tokens': wrk(`${ours}/anonymous`, knownTokens),
        'Nest with no security module': wrk(`${recipe}/bare`, noToken),
        'passportJwtSecret recipe': wrk(`${recipe}/guarded`, knownTokens),
        'Guarded route, every token new': wrk(`${ours}/guarded`, newTokens),
      },
      context,
    );
    const guarded = found["Guarded route, 1,000 users' tokens"];
    report.ratio(guarded, found['The same route, anonymous'], 0.8);
    report.ratio(guarded, found['Anonymous, but sent those tokens']);
    report.ratio(guarded, found['Nest with no security module']);
    report.ratio(guarded, found['passportJwtSecret recipe'], 5);
    report.ratio(found['Guarded route, every token new'], found['passportJwtSecret recipe'], 2.5);
  },
};
