const VERB = /\b(?:select|insert|update|delete|begin|start|commit|rollback|set)\b/i;
const TABLE = /\b(?:into|update|from)\s+"?([a-z]\w*)"?\."?([a-z_]+)/;

/** Such as `update wallet.wallets, commit`. Never the text, into which a plugin may have put values. */
export function summaryOf(statements: { sql: string }[]): string {
  const parts = statements.map(({ sql }) => {
    const unquoted = sql.replace(/'[^']*'/g, '');
    return [VERB.exec(unquoted)?.[0].toLowerCase() ?? 'sql', TABLE.exec(unquoted)?.slice(1).join('.')]
      .filter(Boolean)
      .join(' ');
  });
  return [...new Set(parts)].join(', ');
}
