export const pluginCursors = `
  create table events.plugin_cursors (
    plugin text primary key,
    position bigint not null,
    failures integer not null default 0,
    holder uuid,
    due_at timestamptz not null default now()
  ) with (fillfactor = 10);
`;
