/** The first migration of every module's schema. Like any other, it is never edited once released. */
export function auditMigration(schema: string): string {
  return `
    create function ${schema}.refuse_change() returns trigger language plpgsql as $$
    begin
      raise exception '%.% is append-only', tg_table_schema, tg_table_name;
    end $$;

    create table ${schema}.audit (
      id uuid primary key,
      action text not null,
      subject_id uuid not null,
      caller_id text not null,
      caller_name text not null,
      roles text[] not null,
      ip_address text,
      request_id text not null,
      before jsonb,
      after jsonb,
      reason text,
      created_at timestamptz not null
    );
    create index on ${schema}.audit (subject_id, id);
    create index on ${schema}.audit (caller_id, id);
    create trigger append_only before update or delete or truncate on ${schema}.audit
      execute function ${schema}.refuse_change();
  `;
}

/** Allows one change to a record, which an erasure needs: its caller's name may give way to its caller's id. */
export function auditNamesMigration(schema: string): string {
  return `
      drop trigger append_only on ${schema}.audit;
      create trigger append_only
        before update of id, action, subject_id, caller_id, roles, ip_address, request_id, before, after, reason, created_at
          or delete or truncate on ${schema}.audit
        execute function ${schema}.refuse_change();
      create trigger name_only_gives_way_to_id before update on ${schema}.audit for each row
        when (to_jsonb(new) <> to_jsonb(old) || jsonb_build_object('caller_name', old.caller_id))
        execute function ${schema}.refuse_change();`;
}

export function auditByNameMigration(schema: string): string {
  return `create index audit_by_name on ${schema}.audit (lower(caller_name collate "C"), id)`;
}
