import { SaxesParser } from 'saxes';
import { MAX_LINES, tidied } from '../statement.content';
import { quoted, StatementTooLarge, unreadable } from '../statement.errors';

const MAX_DEPTH = 32;
const MAX_TEXT_LENGTH = 4_000;
/** Of any one kind in a part, such as the lines of a remittance text. */
const MAX_VALUES = 100;
const MAX_PARTS = 3 * MAX_LINES;

/** The values that are kept of each part, by their paths below it. An amount's currency is at its path and `@`. */
const KEPT = {
  Stmt: /^(?:Id|ElctrncSeqNb|StmtPgntn\/PgNb|Acct\/(?:Ccy|Id\/IBAN|Id\/Othr\/Id))$/,
  Bal: /^(?:Tp\/CdOrPrtry\/Cd|Tp\/SubTp\/Cd|Amt|CdtDbtInd|Dt\/Dt(?:Tm)?)$/,
  Ntry: /^(?:Amt|CdtDbtInd|RvslInd|Sts(?:\/Cd|\/Prtry)?|(?:Bookg|Val)Dt\/Dt(?:Tm)?|AcctSvcrRef|AddtlNtryInf|BkTxCd\/Domn\/Fmly\/SubFmlyCd|NtryDtls\/Btch\/(?:PmtInfId|MsgId))$/,
  TxDtls:
    /^(?:(?:AmtDtls\/TxAmt\/)?Amt|CdtDbtInd|Refs\/(?:AcctSvcrRef|EndToEndId|PmtInfId)|RtrInf|AddtlTxInf|BkTxCd\/Domn\/Fmly\/SubFmlyCd|RmtInf\/(?:Ustrd|Strd\/CdtrRefInf\/Ref)|RltdPties\/Dbtr(?:(?:\/Pty)?\/Nm|Acct\/Id\/(?:IBAN|Othr\/Id)))$/,
};
type PartName = keyof typeof KEPT;

/** Which parts lie within which, by the path between them. */
const WITHIN: Record<string, PartName | undefined> = {
  'root Document/BkToCstmrStmt/Stmt': 'Stmt',
  'Stmt Bal': 'Bal',
  'Stmt Ntry': 'Ntry',
  'Ntry NtryDtls/TxDtls': 'TxDtls',
};

/** A statement, a balance, an entry or one of its details, with only what we read of it. */
export class Part {
  readonly parts: Part[] = [];
  readonly values = new Map<string, string[]>();

  constructor(
    readonly name: PartName | 'root',
    /** The line of the file on which it starts. */
    readonly line: number,
    readonly depth: number,
  ) {}

  /** The first of these that has a value. */
  get(...paths: string[]): string | undefined {
    return paths.map((path) => this.values.get(path)?.[0]).find(Boolean);
  }

  all(name: PartName): Part[] {
    return this.parts.filter((part) => part.name === name);
  }

  add(path: string, value: string): void {
    const values = this.values.get(path) ?? [];
    if (values.length < MAX_VALUES) this.values.set(path, [...values, value]);
    else throw unreadable(`The part at line ${this.line} has more than ${MAX_VALUES} of ${path}.`);
  }
}

/** The statements of a camt.053 file. No entity is expanded, and nothing that the file names is fetched. */
export async function scanCamt(text: AsyncIterable<string>): Promise<Part[]> {
  const parser = new SaxesParser({ xmlns: true });
  const root = new Part('root', 1, 0);
  const open = [root];
  const names: string[] = [];
  const counts = { all: 0, Stmt: 0, Bal: 0, Ntry: 0, TxDtls: 0 };
  let content = '';
  const here = (): [Part, string] => {
    const part = open.at(-1) ?? root;
    return [part, names.slice(part.depth).join('/')];
  };

  parser.on('error', ({ message }) => {
    throw unreadable(`This file is cut off, or is not well-formed XML: ${message.slice(0, 120)}`);
  });
  parser.on('doctype', () => {
    throw unreadable('This file has a DOCTYPE, which no camt.053 has. It may be a web page that was saved.');
  });
  parser.on('opentag', ({ local, uri }) => {
    if (names.length === 0) refuseOtherMessage(local, uri);
    if (names.push(local) > MAX_DEPTH) throw unreadable(`This file nests more than ${MAX_DEPTH} elements.`);
    content = '';
    const [outer, path] = here();
    const name = WITHIN[`${outer.name} ${path}`];
    if (!name) return;
    if (++counts[name] > MAX_LINES || ++counts.all > MAX_PARTS) throw new StatementTooLarge();
    const part = new Part(name, parser.line, names.length);
    outer.parts.push(part);
    open.push(part);
  });
  const addText = (more: string): void => {
    // Padding is not kept, so that a file's indentation cannot reach the limit.
    content = (content + more).replace(/\s+/g, ' ').slice(0, MAX_TEXT_LENGTH + 1);
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', ({ attributes }) => {
    const [part, path] = here();
    if (path === '') open.pop();
    else if (part.name !== 'root' && KEPT[part.name].test(path)) {
      if (content.length > MAX_TEXT_LENGTH)
        throw unreadable(`The text at line ${parser.line} has more than ${MAX_TEXT_LENGTH} characters.`);
      // A copy, or each value would keep the whole chunk that it was cut from.
      part.add(path, structuredClone(tidied(content)));
      if (attributes.Ccy) part.add(`${path}@`, structuredClone(attributes.Ccy.value.slice(0, 10).trim()));
    }
    names.pop();
    content = '';
  });

  let hasBegun = false;
  for await (const chunk of text) {
    // XML allows nothing before its declaration, but editors and mail programs add an empty line.
    const piece: string = hasBegun ? chunk : chunk.trimStart();
    hasBegun ||= piece !== '';
    parser.write(piece);
  }
  parser.close();
  return root.parts;
}

function refuseOtherMessage(name: string, namespace: string): void {
  const [, kind, version] = /\b([a-z]{4}\.\d{3})\.\d{3}\.(\d{2})\b/.exec(namespace) ?? [];
  if (name === 'Document' && kind === 'camt.053' && version !== '01') return;
  const what = kind
    ? `a ${kind} message of version ${version}`
    : `XML that starts with ${quoted(name)} and names no ISO 20022 message`;
  throw unreadable(`This file is ${what}. Upload a camt.053 statement, of version 02 or later.`);
}
