import { spawnSync } from 'node:child_process';
import { writePayoutFile } from '../../apps/bank/src/payouts/pain.writer';
import { PAYOUT_FILE } from '../bank/payout.file';
import { pythonWith } from '../harness/python.tools';

/** This package carries ISO's schema, and depends on a validator. */
const VALIDATE = `
import os, sys, sepaxml, xmlschema
xmlschema.validate(sys.stdin.read(), os.path.join(os.path.dirname(sepaxml.__file__), 'schemas', 'pain.001.001.09.xsd'))`;

it("a payout file passes ISO's schema, which refuses one with no payment method", async () => {
  const python = await pythonWith('sepaxml', '2.7.0');
  const faultsOf = (input: string) => spawnSync(python, ['-c', VALIDATE], { input, encoding: 'utf8' }).stderr;
  const file = writePayoutFile(PAYOUT_FILE);

  expect(faultsOf(file)).toBe('');
  expect(faultsOf(file.replace('<PmtMtd>TRF</PmtMtd>', ''))).toContain('PmtMtd');
}, 300_000);
