import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { installOnce } from '../host/directory.installer';
import { LoggedProcess } from '../host/logged.process';
import { userCacheDir } from '../host/package.paths';

const VERSION = '26.7.3';
const ARCHIVE_SHA256 = '77657f30b7e90d70f727712ce1c967f430fd6a5e9f458d32d8c6df0635345f47';

const TOOLS = {
  java: 'Java 17 or later. Install it with "sudo apt-get install default-jre-headless" or "brew install openjdk"',
  mvn: 'Maven. Install it with "sudo apt-get install maven" or "brew install maven"',
};

function requireTool(tool: keyof typeof TOOLS): void {
  if (spawnSync(tool, ['--version'], { timeout: 60_000 }).status !== 0) {
    throw new Error(`Keycloak needs ${tool}, from ${TOOLS[tool]}.`);
  }
}

/** The caller's own Keycloak settings are meant for another server. */
export function neutralEnvironment(): NodeJS.ProcessEnv {
  return Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(KC|KCRAW|QUARKUS)_/.test(name)),
  );
}

/** Returns the folder of a built Keycloak, which is downloaded on first use. */
export function installKeycloak(logFile: string, onProgress?: (message: string) => void): Promise<string> {
  requireTool('java');
  const target = join(userCacheDir(), `keycloak-${VERSION}`);
  return installOnce(target, async (scratch) => {
    requireTool('mvn');
    const run = (command: string, ...args: string[]): Promise<void> =>
      new LoggedProcess(command, args, { cwd: scratch, env: neutralEnvironment(), logFile }).succeed(
        `Keycloak could not be installed: ${command} failed`,
      );

    onProgress?.(`Downloading Keycloak ${VERSION} (170 MB, once) into ${target}`);
    await run(
      'mvn',
      '-B',
      '-q',
      'org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy',
      `-Dartifact=org.keycloak:keycloak-quarkus-dist:${VERSION}:tar.gz`,
      `-DoutputDirectory=${scratch}`,
    );
    const archive = join(scratch, `keycloak-quarkus-dist-${VERSION}.tar.gz`);
    const sha256 = createHash('sha256')
      .update(await readFile(archive))
      .digest('hex');
    if (sha256 !== ARCHIVE_SHA256) {
      throw new Error(`The Keycloak archive has the SHA-256 ${sha256}, and should have ${ARCHIVE_SHA256}.`);
    }

    onProgress?.('Building Keycloak (once)');
    const home = join(scratch, `keycloak-${VERSION}`);
    await run('tar', '--no-same-owner', '-xzf', archive);
    await run(join(home, 'bin', 'kc.sh'), 'build', '--db=dev-file', '--health-enabled=true');
    return home;
  });
}
