export function sealMigration(schema: string): string {
  return `
    create table ${schema}.seal_digests (
      id uuid primary key,
      block bigint,
      source text not null,
      key_id text not null,
      mac bytea not null,
      units bytea not null
    );
    -- Hashes do not compress.
    alter table ${schema}.seal_digests alter units set storage external;
    create index on ${schema}.seal_digests (id) where block is null;
    create trigger chained_once before update on ${schema}.seal_digests
      for each row when (old.block is not null) execute function ${schema}.refuse_change();
    create trigger never_removed before delete or truncate on ${schema}.seal_digests
      execute function ${schema}.refuse_change();

    create table ${schema}.seal_blocks (
      number bigint primary key,
      sealed_at timestamptz(3) not null,
      digests integer not null,
      key_id text not null,
      previous_hash text not null,
      hash text not null,
      signature text not null
    );
    create trigger append_only before update or delete or truncate on ${schema}.seal_blocks
      execute function ${schema}.refuse_change();`;
}
