/** A POST that takes an `Idempotency-Key`. */
export interface MoneyRequest {
  /** With its ids filled in: `/api/v1/transactions`. */
  path: string;
  body: object;
  /** What it does, in words that make sense after a reload: "Send $12.50 to Ada L." */
  summary: string;
}

export interface StoredConfirmation extends MoneyRequest {
  slot: string;
  key: string;
  confirmedAt: string;
}

/**
 * One person's confirmations whose outcome is not known yet. Each is an item of its own, so that two tabs never
 * overwrite each other's.
 */
export class ConfirmationStore {
  private readonly prefix: string;

  constructor(
    private readonly storage: Storage,
    owner: string,
  ) {
    this.prefix = `confirmation:${owner}:`;
  }

  /** Oldest first. */
  all(): StoredConfirmation[] {
    return Array.from({ length: this.storage.length }, (_, index) => this.storage.key(index) ?? '')
      .filter((name) => name.startsWith(this.prefix))
      .flatMap((name) => parse(this.storage.getItem(name)))
      .sort((one, other) => one.confirmedAt.localeCompare(other.confirmedAt));
  }

  find(slot: string): StoredConfirmation | undefined {
    return this.all().find((each) => each.slot === slot);
  }

  /** Gives the request its key. Throws if it cannot be stored, and then it must not be sent. */
  add(slot: string, request: MoneyRequest): StoredConfirmation {
    // Not randomUUID, which a page that is served over plain HTTP lacks.
    const key = crypto.getRandomValues(new Uint32Array(4)).join('-');
    const stored = { ...request, slot, key, confirmedAt: new Date().toISOString() };
    this.storage.setItem(this.prefix + key, JSON.stringify(stored));
    return stored;
  }

  remove({ key }: StoredConfirmation): void {
    this.storage.removeItem(this.prefix + key);
  }
}

function parse(text: string | null): StoredConfirmation[] {
  try {
    const stored = JSON.parse(text ?? '') as Partial<StoredConfirmation>;
    return stored.key && stored.confirmedAt ? [stored as StoredConfirmation] : [];
  } catch {
    return [];
  }
}

/**
 * Whether an answer with this status proves that no money moved. A repeat that is turned away at the door, for
 * its session, role or rate, says nothing about the try before it.
 */
export function provesRefusal(status: number, isRepeat: boolean): boolean {
  return isRepeat ? [400, 404, 409, 422].includes(status) : status >= 400 && status < 500 && status !== 408;
}
