import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatAmount } from '@app/money';
import { pollUntil } from '../host/condition.poller';
import { privateDir } from '../host/private.files';
import type { Answer, Call } from '../launch/api.client';
import { type Customer, FOR_THE_DEMO, say } from './demo.client';
import type { Scene } from './demo.queues';
import { type DemoLine, statementXml } from './demo.statement';

const ACCOUNTS = 'admin/bank/accounts';
const ACCOUNT = {
  name: 'Demo account',
  currency: 'EUR',
  holderName: 'Example Wallet Ltd',
  iban: 'NL91ABNA0417164300',
  bic: 'ABNANL2A',
  openingBalance: '0',
  takesTopUps: true,
  paysOut: true,
};
const { currency, iban } = ACCOUNT;
const LINES_BOOKED = { timeoutMs: 30_000, intervalMs: 500 };

interface Stored {
  id: string;
  status: string;
}

interface Account extends Stored {
  iban: string | null;
  openingBalance: string;
  closingBalance: string | null;
}

type Line = Stored &
  Omit<DemoLine, 'amountMinor'> & { statementId: string | null; date: string; amount: string };

/** The bank is off, or someone has set it up in a way that the demo must not disturb. */
class LeftAlone extends Error {}

/** The API writes every decimal place. */
const minorOf = (amount: string): bigint => BigInt(amount.replace('.', ''));

/** Leaves an account, a statement with an open line, and in `dataDir` the statement that comes next. */
export async function fillBank(scene: Scene, dataDir: string): Promise<void> {
  try {
    await leaveStatements(scene, dataDir);
  } catch (error) {
    if (!(error instanceof LeftAlone)) throw error;
    say('Bank', `none: ${error.message}`);
  }
}

async function leaveStatements(scene: Scene, dataDir: string): Promise<void> {
  const { sender, receiver } = scene;
  const day = new Date().toISOString().slice(0, 10);
  const account = await ensureAccount(scene, day);
  // A day gains lines only from a file that also has all its earlier ones.
  const earlier = await linesOf(scene, account, day);
  const fileWith = (...added: DemoLine[]): string => {
    const before = minorOf(account.closingBalance ?? account.openingBalance);
    const closingMinor = added.reduce((sum, line) => sum + line.amountMinor, before);
    return statementXml({ iban, currency, day, closingMinor, lines: [...earlier, ...added] });
  };

  const topUp = credit(sender, 120_00n, await referenceOf(scene, sender));
  const unclear = credit(receiver, 45_00n, `For wallet ${receiver.customerNumber}`);
  await upload(scene, account, fileWith(topUp, unclear), `${day}.xml`);
  const shown = ({ amountMinor }: DemoLine): string => `${formatAmount(amountMinor, currency)} ${currency}`;
  say(
    'Bank',
    `a statement tops the sender up with ${shown(topUp)}; ${shown(unclear)} lack a reference: Open`,
  );

  const next = credit(sender, 60_00n, topUp.text);
  const path = join(privateDir(dataDir), 'next-statement.xml');
  writeFileSync(path, fileWith(topUp, unclear, next));
  say('Statement', `upload the next one, with ${shown(next)} more for the sender: ${path}`);
}

function credit({ label }: Customer, amountMinor: bigint, text: string): DemoLine {
  return {
    amountMinor,
    text,
    bankReference: `demo-${randomBytes(6).toString('hex')}`,
    payerName: `Demo ${label}`,
  };
}

async function unlessInTheWay<Body>(
  { demo }: Scene,
  path: string,
  call: Call,
): Promise<Answer<Body>['body']> {
  const { status, body } = await demo.expect<Body>([200, 201, 202, 404, 409], path, call);
  if (status === 409) throw new LeftAlone(body.detail);
  if (status === 404) throw new LeftAlone(`the bank module is off, or takes no top-ups in ${currency}`);
  return body;
}

async function ensureAccount(scene: Scene, openingDate: string): Promise<Account> {
  const { demo, officer, sender } = scene;
  const { items } = await unlessInTheWay<{ items: Account[] }>(scene, `${ACCOUNTS}?limit=200`, {
    token: officer,
  });
  const offered = await demo.expect<{ items: string[] }>(200, 'wallets/currencies', { token: sender.token });
  if (!offered.body.items.includes(currency)) throw new LeftAlone(`Wallet__Currencies lacks ${currency}`);
  const account =
    items.find((each) => each.iban === iban && each.status !== 'Rejected') ??
    (await unlessInTheWay<Account>(scene, ACCOUNTS, {
      token: await demo.asAdmin(),
      body: { ...ACCOUNT, openingDate },
    }));
  if (account.status === 'InReview')
    await demo.expect(200, `${ACCOUNTS}/${account.id}/approve`, { token: officer, body: FOR_THE_DEMO });
  return account;
}

async function linesOf({ demo, officer: token }: Scene, { id }: Account, day: string): Promise<DemoLine[]> {
  const path = `admin/bank/lines?accountId=${id}&order=newest&limit=200`;
  return (await demo.expect<{ items: Line[] }>(200, path, { token })).body.items
    .filter(({ statementId, date, status }) => statementId && date === day && status !== 'Voided')
    .map((line) => ({ ...line, amountMinor: minorOf(line.amount) }))
    .reverse();
}

async function referenceOf(scene: Scene, { token }: Customer): Promise<string> {
  return (await unlessInTheWay<{ reference: string }>(scene, `bank/top-up?currency=${currency}`, { token }))
    .reference;
}

/** As the officer. If its top-ups are beyond their limit, the admin approves it. */
async function upload(scene: Scene, account: Account, xml: string, fileName: string): Promise<void> {
  const { demo, officer: token } = scene;
  const { id, status } = await unlessInTheWay<Stored>(
    scene,
    `${ACCOUNTS}/${account.id}/statements?fileName=${fileName}`,
    {
      token,
      headers: { 'content-type': 'application/xml' },
      body: Buffer.from(xml),
    },
  );
  const path = `admin/bank/statements/${id}`;
  if (status === 'InReview')
    await demo.expect(200, `${path}/approve`, { token: await demo.asAdmin(), body: FOR_THE_DEMO });
  const isBooked = async (): Promise<boolean> =>
    (await demo.expect<Stored>(200, path, { token })).body.status === 'Booked';
  if (!(await pollUntil(isBooked, LINES_BOOKED)))
    throw new Error("The statement's lines were not booked in time.");
}
