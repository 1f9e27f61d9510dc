import { execFileSync } from 'node:child_process';
import { packageRoot } from '@app/dev-stack';
import { rowsOfWorkbook } from '../harness/workbook.reader';

/** In a process, since Jest loads no ES module. */
const run = (code: string) =>
  execFileSync(
    process.execPath,
    [
      '-e',
      `const { workbookOf } = require('./dist/libs/platform/src/http/xlsx.file');
      const of = (kind, parts) => workbookOf({ columns: [{ name: 'value', kind }], parts });
      (async () => { ${code} })();`,
    ],
    { cwd: packageRoot },
  );

const valuesOf = (kind: string, values: string[]) =>
  rowsOfWorkbook(
    run(`(await of('${kind}', [${JSON.stringify(values.map((each) => [each]))}])).pipe(process.stdout)`),
  ).map(({ value }) => value);

describe('a workbook', () => {
  it('keeps as text an amount that a spreadsheet would round', () => {
    expect(valuesOf('amount', ['-9999999999999.99', '10000000000000.01'])).toEqual([
      -9999999999999.99,
      '10000000000000.01',
    ]);
  });

  it("keeps text that reads as the format's own escape", () => {
    expect(valuesOf('text', ['_x0041_', '_x0041\u0001'])).toEqual(['_x0041_', '_x0041\u0001']);
  });

  it('reads no further than a download has come', () => {
    const parts = run(`
      let count = 0;
      function* parts() { while (++count < 100) yield Array.from({ length: 500 }, () => [crypto.randomUUID()]); }
      await of('text', parts());
      process.on('exit', () => process.stdout.write(String(count)));`);

    expect(Number(parts)).toBeLessThan(50);
  });

  it('fails, and does not end as if whole, when a read fails', () => {
    const outcome = run(`
      function* parts() { yield [['a']]; throw new Error('lost'); }
      await (await of('text', parts())).toArray().catch(({ message }) => process.stdout.write(message));`);

    expect(String(outcome)).toBe('lost');
  });
});
