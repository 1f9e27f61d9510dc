import { spawn } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, pollUntil } from '@app/dev-stack';
import type { Teardown } from '@app/platform';
import { toolEnv } from '../load/tool.runner';

const ANSWER = '{"items":[{"currency":"USD","balance":"87.50","status":"Active"}],"nextCursor":null}';

/** One nginx worker: a proxy to `upstreamUrl`, or without one a service that costs next to nothing. */
export async function startNginx(
  parentDir: string,
  teardown: Teardown,
  upstreamUrl?: string,
): Promise<string> {
  const port = await freePort();
  const dir = join(parentDir, `nginx-${port}`);
  mkdirSync(dir);
  const upstream = upstreamUrl
    ? `upstream service { server ${new URL(upstreamUrl).host}; keepalive 128; }`
    : '';
  const location = upstreamUrl
    ? 'proxy_pass http://service; proxy_http_version 1.1; proxy_set_header Connection "";'
    : `default_type application/json; return 200 '${ANSWER}';`;
  const tempPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path .;`,
  );
  writeFileSync(
    join(dir, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
     http {
       access_log off; keepalive_requests 100000000; ${tempPaths.join(' ')} ${upstream}
       server { listen 127.0.0.1:${port}; location / { ${location} } }
     }`,
  );
  const nginx = spawn('nginx', ['-p', dir, '-c', 'nginx.conf', '-e', 'stderr'], {
    env: toolEnv,
    stdio: 'inherit',
  });
  teardown.add(() => nginx.kill());
  const url = `http://127.0.0.1:${port}`;
  const answers = (): Promise<boolean> =>
    fetch(url).then(
      ({ ok }) => ok,
      () => false,
    );
  if (!(await pollUntil(answers, { timeoutMs: 10_000 }))) throw new Error('nginx did not start.');
  return url;
}
