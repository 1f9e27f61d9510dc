import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { installOnce } from '../host/directory.installer';
import { LoggedProcess } from '../host/logged.process';
import { userCacheDir } from '../host/package.paths';
import type { OnProgress } from '../host/server.launcher';
import { requireTools, type Tool } from '../host/tool.check';

const VERSION = '26.7.3';
const ARCHIVE_SHA256 = '77657f30b7e90d70f727712ce1c967f430fd6a5e9f458d32d8c6df0635345f47';

const installation = (): string => join(userCacheDir(), `keycloak-${VERSION}`);

export function keycloakTools(): Tool[] {
  return existsSync(installation()) ? ['java'] : ['java', 'mvn'];
}

/** The caller's own Keycloak settings are meant for another server. */
export function neutralEnvironment(): NodeJS.ProcessEnv {
  return Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(KC|KCRAW|QUARKUS)_/.test(name)),
  );
}

/** Returns the folder of a built Keycloak, which is downloaded on first use. */
export function installKeycloak(logFile: string, onProgress?: OnProgress): Promise<string> {
  requireTools(keycloakTools());
  const target = installation();
  return installOnce(target, async (scratch) => {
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
