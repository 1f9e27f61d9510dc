import { cpSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { packageRoot } from '@app/dev-stack';
import { scratchFolder, startProgram } from './command.runner';

const linesOf = (file: string) =>
  readFileSync(join(packageRoot, file), 'utf8')
    .split('\n')
    .filter((line) => line && !line.startsWith('#'));

/**
 * Carries out the Dockerfile's COPY and RUN steps on this machine, with an empty folder for each stage's /app.
 * It is no container: the base image, the user and the isolation are not tried.
 */
export async function followDockerfile() {
  const context = linesOf('.dockerignore');
  const { PATH, HOME } = process.env;
  const npmSettings = Object.entries(process.env).filter(([name]) =>
    /^npm_config_(registry|cache|prefer_offline)$/i.test(name),
  );
  const stages: Record<string, string> = {};
  const image = { dir: '', env: {}, entrypoint: [] as string[], user: 'root' };

  for (const line of linesOf('Dockerfile')) {
    const [instruction, ...words] = line.split(' ');
    if (instruction === 'FROM') stages[words[2]] = image.dir = scratchFolder();
    else if (instruction === 'ENV') Object.assign(image.env, Object.fromEntries([words[0].split(/=(.*)/)]));
    else if (instruction === 'USER') image.user = words[0];
    else if (instruction === 'ENTRYPOINT') image.entrypoint = JSON.parse(words.join(' '));
    else if (instruction === 'RUN') {
      const env = { PATH, HOME, ...Object.fromEntries(npmSettings), ...image.env };
      const ran = await startProgram('sh', ['-c', words.join(' ')], { cwd: image.dir, env }).ended;
      if (ran.code !== 0) throw new Error(`${line}\n${ran.output}`);
    } else if (instruction === 'COPY') {
      const stage = words[0].startsWith('--from=') && stages[words.shift().slice('--from='.length)];
      const target = words.pop();
      for (const source of words) {
        if (!stage) expect(context).toContain(`!${source}`);
        const from = stage ? source.replace('/app', stage) : join(packageRoot, source);
        const to = join(image.dir, target.endsWith('/') ? target + basename(source) : target);
        cpSync(from, to, { recursive: true, verbatimSymlinks: true });
      }
    } else expect(['WORKDIR /app', 'EXPOSE 5000', 'CMD ["serve"]']).toContain(line);
  }
  return image;
}
