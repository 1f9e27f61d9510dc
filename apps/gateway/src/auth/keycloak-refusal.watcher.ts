import type { AnswerWatcher } from '../routing/response.relay';
import { pathOf } from '../routing/route.table';
import { FAILED_LOGIN, isNextStep, refusalOf } from './keycloak-refusal.rules';

/** A login page has its form well within this. */
const MOST_PAGE_LENGTH = 65_536;

/** Notes on `exchange` if Keycloak refuses it. A login form counts as refused until its answer shows otherwise. */
export function refusalWatcher(method: string, url: string, exchange: { refusal?: string }): AnswerWatcher {
  let page: string | undefined;
  return {
    onStatus(status) {
      exchange.refusal = refusalOf(method, pathOf(url), status);
      if (status === 200 && exchange.refusal === FAILED_LOGIN) page = '';
    },
    onData(chunk) {
      if (page !== undefined && page.length < MOST_PAGE_LENGTH) page += chunk.toString('latin1');
    },
    onEnd() {
      if (page && isNextStep(url, page)) exchange.refusal = undefined;
    },
  };
}
