import Fastify from 'fastify';
import pg from 'pg';
import { serve } from './server.process';

const PAGE = 50;

const SHOWN = `id, type, status, sender_customer_number, receiver_customer_number, amount_minor, currency, description,
  reference, original_id, failure_code, created_at, completed_at, source, suspense_reason, fee_minor, destination,
  payment_request_id, to_amount_minor, to_currency, rate, failure_reason, payee_name, payee_bic`;
const FOR_STAFF = `${SHOWN}, rule_id, failure_cause, ip_address, decision, decided_at, reason, is_forced, needs_approval,
  caller_id, decided_by, decision_reason, claimed_by, account, to_account, bank_line_id, bank_reference, payer_name,
  payer_account, payout_file_id, failure_request`;

const newest = (select: string): string => `(${select} order by id desc limit ${PAGE})`;
const eitherSide = (columns: string, ifSent: string): string =>
  newest(`
    ${newest(`select ${columns} from transaction.transactions where sender_customer_number = $1 and ${ifSent}`)}
    union all
    ${newest(`select ${columns} from transaction.transactions where receiver_customer_number = $1 and status = 'Completed'`)}`);

/** Each selects only what the product's answer shows. */
const STATEMENTS = {
  history: eitherSide(SHOWN, 'true'),
  search: eitherSide(FOR_STAFF, "status = 'Completed'"),
  entries: `
    select id, transaction_id, amount_minor, balance_after_minor, description, created_at, type,
      counterparty_customer_number, reference
    from wallet.entries where wallet_id = $1 order by position desc limit ${PAGE}`,
  wallets: newest(`
    select id, customer_id, currency, balance_minor, held_minor, status, created_at
    from wallet.wallets where customer_id = $1`),
};

// The baseline for reads: no security, no limits, no log, and one prepared statement for each route.
const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL });
const server = Fastify();
for (const [name, text] of Object.entries(STATEMENTS)) {
  server.get<{ Params: { key: string } }>(`/${name}/:key`, async ({ params }) => ({
    items: (await pool.query({ name, text, values: [params.key] })).rows,
  }));
}

serve((port, host) => server.listen({ port, host }));
