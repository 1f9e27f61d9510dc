import type { Statement } from '../database/round.trip';
import { newIdentity } from '../database/time-ordered.id';
import { listed, macOf, type SealKey, sealKeyOf, type Unit } from './seal.format';

export interface SealSettings {
  isOn: boolean;
  /** The first seals, and all of them check. */
  secrets: string[];
  everySeconds: number;
  oldRowsUntil?: Date;
  marksDir?: string;
}

/** One module's keys, and the digests that it makes with them. */
export class Sealer {
  private readonly derived = new Map<string, SealKey>();

  constructor(
    readonly schema: string,
    /** As of the latest reload. */
    readonly settings: () => SealSettings,
  ) {}

  get keys(): SealKey[] {
    return this.settings().secrets.map(
      (secret) =>
        this.derived.get(secret) ?? (this.derived.set(secret, sealKeyOf(secret)).get(secret) as SealKey),
    );
  }

  /** Nothing while seals are off. */
  get key(): SealKey | undefined {
    return this.settings().isOn ? this.keys[0] : undefined;
  }

  /** What stores the digest of these units, if there is to be one. It belongs in the commit that writes them. */
  digestOf(source: string, unitsOf: () => Unit[]): Statement[] {
    const { key, schema } = this;
    const units = key && listed(unitsOf());
    if (!key || !units?.length) return [];
    const { id } = newIdentity();
    return [
      {
        sql: `insert into ${schema}.seal_digests (id, source, key_id, mac, units) values ($1, $2, $3, decode($4, 'hex'), decode($5, 'hex'))`,
        parameters: [
          id,
          source,
          key.id,
          macOf(key, schema, { id, source, units }).toString('hex'),
          units.toString('hex'),
        ],
      },
    ];
  }
}
