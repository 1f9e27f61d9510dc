import { sh } from '../harness/shell';

/** Runs a page's examples as one script. Its comment lines are what the commands before them print. */
export async function runExamples(blocks: string[], cwd: string) {
  const script = blocks.join('\n');
  const promised = [...script.matchAll(/^# (.+)$/gm)].map(([, line]) => line);
  expect(promised).not.toEqual([]);
  let rest = await sh(script, cwd);
  for (const line of promised) {
    expect(rest).toContain(line);
    rest = rest.slice(rest.indexOf(line) + line.length);
  }
}
