import type { Teardown } from '@app/platform';
import type { Tool } from './load/tool.runner';
import type { Report } from './report';
import type { RoundOptions } from './rounds';
import type { TokenIssuer } from './servers/token.issuer';

export interface BenchContext extends RoundOptions {
  /** How many transactions a large database has. A small one has a tenth. */
  stored: number;
  /** How many customers a product starts with. */
  customers: number;
  /** How many lines a bank statement has. A large one has ten times as many. */
  lines: number;
  report: Report;
  issuer: TokenIssuer;
  /** For scratch files. */
  dir: string;
  /** Runs when the suite ends. */
  teardown: Teardown;
}

export interface Suite {
  tools: Tool[];
  run: (context: BenchContext) => Promise<void>;
}
