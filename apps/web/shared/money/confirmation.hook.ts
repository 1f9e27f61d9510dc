import { useQueryClient } from '@tanstack/react-query';
import { useMemo, useRef, useState } from 'react';
import { send } from '../api/api.client';
import { ApiProblem } from '../api/api.problem';
import { BASE_PATH } from '../api/gateway.fetch';
import { useUser } from '../session/session.provider';
import {
  ConfirmationStore,
  type MoneyRequest,
  provesRefusal,
  type StoredConfirmation,
} from './confirmation.store';

type State<Result> =
  | { status: 'idle' | 'sending' }
  /** `error` is why the last check told nothing. `isPending`: the server has it, and has not finished. */
  | { status: 'unknown'; stored: StoredConfirmation; isChecking?: true; isPending?: true; error?: unknown }
  /** `wasThere`: it repeats something from before, such as a colleague's payment with the same reference. */
  | { status: 'done'; result: Result; wasThere: boolean }
  | { status: 'refused'; error: unknown };

export interface Confirmation<Result> {
  state: State<Result>;
  /** Sends it once. Does nothing while another is being sent, is unknown, or is done and not yet `reset`. */
  confirm: (request: MoneyRequest) => void;
  /** Sends the stored request again with its key: the server carries it out at most once. */
  checkAgain: () => void;
  /** Gives up on an unknown outcome. */
  forget: () => void;
  /** Makes ready for another request, unless one is being sent or is unknown. */
  reset: () => void;
}

const NOT_STORED = new ApiProblem(400, { code: 'not_stored' });
const ENDED_ELSEWHERE = new ApiProblem(409, { code: 'ended_elsewhere' });

function useStore(): ConfirmationStore {
  const { id } = useUser();
  return useMemo(() => new ConfirmationStore(localStorage, `${BASE_PATH}:${id}`), [id]);
}

/** This person's confirmations with an unknown outcome, to remind them of on another screen. */
export function useUnsettled(): StoredConfirmation[] {
  return useStore().all();
}

/**
 * A confirmation that moves money. The request and its idempotency key are stored before it is sent, and until
 * its outcome is known. `slot` names the action, as in `send` or `reverse:ID`, and must not change while the
 * component is mounted: a slot with an unknown outcome takes no other request. Nor does it while one of its `rivals` has one.
 */
export function useConfirmation<Result extends { status: string }>(
  slot: string,
  onDone?: (result: Result, wasThere: boolean) => unknown,
  rivals: (slot: string) => boolean = () => false,
): Confirmation<Result> {
  const store = useStore();
  const unsettled = (): StoredConfirmation | undefined =>
    store.find(slot) ?? store.all().find((each) => rivals(each.slot));
  const queryClient = useQueryClient();
  const [state, setState] = useState<State<Result>>(() => {
    const stored = unsettled();
    return stored ? { status: 'unknown', stored } : { status: 'idle' };
  });
  // A second click can come before React has drawn the first one's state.
  const latest = useRef(state);
  const moveTo = (next: State<Result>): void => {
    latest.current = next;
    setState(next);
  };

  async function attempt(stored: StoredConfirmation, isRepeat: boolean): Promise<State<Result>> {
    try {
      const { body, headers } = await send(stored.path, {
        method: 'POST',
        headers: { 'Content-Type': 'application/json', 'Idempotency-Key': stored.key },
        body: JSON.stringify(stored.body),
      });
      const result = body as Result;
      if (result.status === 'Pending') return { status: 'unknown', stored, isPending: true };
      store.remove(stored);
      return { status: 'done', result, wasThere: !isRepeat && headers.has('Idempotent-Replayed') };
    } catch (error) {
      if (!(error instanceof ApiProblem && provesRefusal(error.status, isRepeat))) {
        return { status: 'unknown', stored, error: isRepeat ? error : undefined };
      }
      store.remove(stored);
      return { status: 'refused', error };
    }
  }

  async function begin(request: MoneyRequest): Promise<State<Result>> {
    // Another tab may have left one since this was drawn.
    const earlier = unsettled();
    if (earlier) return { status: 'unknown', stored: earlier };
    let stored;
    try {
      stored = store.add(slot, request);
    } catch {
      return { status: 'refused', error: NOT_STORED };
    }
    return attempt(stored, false);
  }

  function end(outcome: State<Result>): void {
    moveTo(outcome);
    if (outcome.status !== 'unknown') void queryClient.invalidateQueries();
    if (outcome.status === 'done') onDone?.(outcome.result, outcome.wasThere);
  }

  return {
    state,
    confirm(request) {
      if (latest.current.status !== 'idle' && latest.current.status !== 'refused') return;
      moveTo({ status: 'sending' });
      void begin(request).then(end);
    },
    checkAgain() {
      if (latest.current.status !== 'unknown' || latest.current.isChecking) return;
      const { stored } = latest.current;
      // Whoever gave it up there may have entered it again, under a new key.
      if (store.find(stored.slot)?.key !== stored.key) {
        moveTo({ status: 'unknown', stored, error: ENDED_ELSEWHERE });
        return;
      }
      moveTo({ ...latest.current, isChecking: true });
      void attempt(stored, true).then(end);
    },
    forget() {
      if (latest.current.status !== 'unknown' || latest.current.isChecking) return;
      store.remove(latest.current.stored);
      moveTo({ status: 'idle' });
    },
    reset() {
      if (latest.current.status === 'done' || latest.current.status === 'refused') moveTo({ status: 'idle' });
    },
  };
}
