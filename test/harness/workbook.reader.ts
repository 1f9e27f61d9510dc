import { execFileSync } from 'node:child_process';
import { packageRoot } from '@app/dev-stack';

const READ = `
  import { buffer } from 'node:stream/consumers';
  import { readXlsx } from 'hucre/xlsx';
  console.log(JSON.stringify((await readXlsx(await buffer(process.stdin))).sheets[0].rows));`;

/** The first sheet's rows, by the names in its header. In a process, since Jest loads no ES module. */
export function rowsOfWorkbook(input: Buffer) {
  const json = execFileSync(process.execPath, ['--input-type=module', '-e', READ], {
    input,
    cwd: packageRoot,
  });
  const [names, ...rows] = JSON.parse(String(json));
  return rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
}
