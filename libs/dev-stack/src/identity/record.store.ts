import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { privateDir, readJson, writeJson } from '../host/private.files';

/** Records in memory, each with a file behind it. Writes are synchronous, so a check and its write never part. */
export class RecordStore<T extends { id: string }> {
  private readonly records = new Map<string, T>();
  private readonly dir: string;

  constructor(home: string, name: string) {
    this.dir = privateDir(home, name);
    for (const file of readdirSync(this.dir).filter((entry) => entry.endsWith('.json'))) {
      const record = readJson(join(this.dir, file)) as T;
      this.records.set(record.id, record);
    }
  }

  get(id: string): T | undefined {
    return this.records.get(id);
  }

  filter(matches: (record: T) => boolean): T[] {
    return [...this.records.values()].filter(matches);
  }

  put(record: T): T {
    writeJson(join(this.dir, `${record.id}.json`), record);
    this.records.set(record.id, record);
    return record;
  }

  delete({ id }: T): void {
    rmSync(join(this.dir, `${id}.json`), { force: true });
    this.records.delete(id);
  }
}
