import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageRoot } from '@app/dev-stack';

describe('installing Keycloak', () => {
  let home;

  beforeEach(() => {
    home = mkdtempSync(join(tmpdir(), 'wallet-keycloak-'));
  });

  afterEach(() => rmSync(home, { recursive: true }));

  /** Starts the launcher with an empty cache and only these shell scripts on the path. Returns its errors. */
  function launchWith(tools) {
    const bin = join(home, 'bin');
    mkdirSync(bin);
    for (const [name, body] of Object.entries(tools))
      writeFileSync(join(bin, name), `#!/bin/sh\n${body}`, { mode: 0o755 });
    const script = "require(process.argv[1]).startKeycloak({ dataDir: 'data', port: 0 })";
    return spawnSync(process.execPath, ['-e', script, join(packageRoot, 'dist/libs/dev-stack/src')], {
      cwd: home,
      env: { PATH: bin, XDG_CACHE_HOME: home },
      encoding: 'utf8',
    }).stderr;
  }

  it('names the command that installs Java', () => {
    expect(launchWith({})).toMatch(/Error: Keycloak needs java.*apt-get install default-jre-headless/);
  });

  it('names the command that installs Maven', () => {
    expect(launchWith({ java: 'exit 0' })).toMatch(/Error: Keycloak needs mvn.*apt-get install maven/);
  });

  it('refuses an archive with another checksum, and keeps nothing of it', () => {
    const errors = launchWith({ java: 'exit 0', mvn: 'echo other > keycloak-quarkus-dist-26.7.3.tar.gz' });
    expect(errors).toMatch(/Error: The Keycloak archive has the SHA-256 [0-9a-f]{64}/);
    expect(readdirSync(join(home, 'wallet-framework'))).toEqual([]);
  });
});
