import { copyFileSync, cpSync, rmSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { packageRoot, realmFile } from '../host/package.paths';
import { freePort, LOOPBACK } from '../host/port.probe';
import { privateDir, randomSecret, readJson, remembered, writeJson } from '../host/private.files';
import {
  clearPlace,
  launchServer,
  type OnProgress,
  type RunningServer,
  type ServerOptions,
  type TlsFiles,
} from '../host/server.launcher';
import { REALM } from './keycloak.admin';
import { installKeycloak, neutralEnvironment } from './keycloak.installer';

// What kc.sh passes, with a larger first heap. The script itself cannot be used: it fixes the home folder, and stays
// as the JVM's parent.
const JVM_OPTIONS = [
  '-Xms256m',
  '-Xmx512m',
  '-XX:+ExitOnOutOfMemoryError',
  '-Dfile.encoding=UTF-8',
  '-Duser.language=en',
  '-Duser.country=US',
  '-Djava.util.logging.manager=org.jboss.logmanager.LogManager',
  '-Djava.util.concurrent.ForkJoinPool.common.threadFactory=io.quarkus.bootstrap.forkjoin.QuarkusForkJoinWorkerThreadFactory',
  '--enable-native-access=ALL-UNNAMED',
  ...['util', 'util.concurrent', 'security', 'lang'].map(
    (name) => `--add-opens=java.base/java.${name}=ALL-UNNAMED`,
  ),
];

/**
 * A development server spends most of its work on starting. Java's optimising compiler and its concurrent collector
 * would add to that work, and not live to repay it. Only RSA and Argon2 get that compiler: a login needs both.
 */
function quickStartOptions(home: string): string[] {
  const directives = join(home, 'compiler.json');
  writeJson(directives, [
    { match: ['java/math/*.*', 'org/bouncycastle/crypto/generators/Argon2*.*'], c2: { Exclude: false } },
    { match: '*.*', c2: { Exclude: true } },
  ]);
  return [
    '-XX:+UseSerialGC',
    // The default, which JAVA_TOOL_OPTIONS may have lowered for shorter programs.
    '-XX:TieredStopAtLevel=4',
    '-XX:+UnlockDiagnosticVMOptions',
    `-XX:CompilerDirectivesFile=${directives}`,
  ];
}

export interface KeycloakOptions extends ServerOptions {
  port: number;
  publicUrl: string;
  backchannelUrl: string;
  tls?: TlsFiles;
  onProgress?: OnProgress;
}

export interface RunningKeycloak extends RunningServer {
  baseUrl: string;
  admin: { username: string; password: string };
  passwordFile: string;
}

/** A home folder for this instance alone, which borrows the installation's libraries. */
function prepareHome(home: string, installation: string): void {
  rmSync(join(home, 'lib'), { force: true });
  symlinkSync(join(installation, 'lib'), join(home, 'lib'));
  cpSync(join(packageRoot, 'keycloak', 'themes'), join(home, 'themes'), { recursive: true });
  const lists = 'password-blacklists';
  cpSync(join(packageRoot, 'keycloak', lists), privateDir(home, 'data', lists), { recursive: true });
  // It holds compressed copies of an earlier version's theme.
  rmSync(join(home, 'data', 'tmp'), { recursive: true, force: true });
  // Keycloak refuses an import file that is not named after its realm.
  copyFileSync(realmFile, join(privateDir(home, 'data', 'import'), `${REALM}-realm.json`));
}

function listenerSettings({ port, tls }: KeycloakOptions): NodeJS.ProcessEnv {
  if (!tls) return { KC_HTTP_ENABLED: 'true', KC_HTTP_PORT: String(port) };
  return {
    KC_HTTPS_PORT: String(port),
    KC_HTTPS_CERTIFICATE_FILE: resolve(tls.certFile),
    KC_HTTPS_CERTIFICATE_KEY_FILE: resolve(tls.keyFile),
    // For the back-channel logout, which goes to the gateway over HTTPS.
    KC_TRUSTSTORE_PATHS: resolve(tls.caFile),
    KC_HTTP_MANAGEMENT_SCHEME: 'http',
  };
}

function isReady(managementPort: number): Promise<boolean> {
  return fetch(`http://${LOOPBACK}:${managementPort}/health/ready`, {
    signal: AbortSignal.timeout(5000),
  }).then(
    (response) => response.ok,
    () => false,
  );
}

export async function startKeycloak(options: KeycloakOptions): Promise<RunningKeycloak> {
  const { port, publicUrl, backchannelUrl, onProgress } = options;
  const home = privateDir(options.dataDir, 'keycloak');
  const installation = await installKeycloak(join(home, 'install.log'), onProgress);
  const place = { name: 'Keycloak', home, port, setting: 'Dev__IdentityPort' };
  await clearPlace(place);

  // The realm is imported once, so other addresses on a later start would be silently ignored.
  const addresses = `${publicUrl} and ${backchannelUrl}`;
  const importedFile = join(home, 'imported.json');
  const imported = readJson(importedFile) as string | undefined;
  if (imported === undefined) rmSync(join(home, 'data'), { recursive: true, force: true });
  else if (imported !== addresses) {
    throw new Error(`Keycloak's data is set up for ${imported}. Use those, or delete ${options.dataDir}.`);
  }
  prepareHome(home, installation);

  onProgress?.(`Starting Keycloak on port ${port}`);
  const passwordFile = join(home, 'password.json');
  const admin = { username: 'admin', password: remembered(passwordFile, randomSecret) };
  const managementPort = await freePort();
  const program = [`-Dkc.home.dir=${home}`, '-jar', join(installation, 'lib', 'quarkus-run.jar')];
  const server = await launchServer(place, {
    command: 'java',
    detached: options.detached,
    args: [...JVM_OPTIONS, ...quickStartOptions(home), ...program, 'start', '--optimized', '--import-realm'],
    isReady: () => isReady(managementPort),
    env: {
      ...neutralEnvironment(),
      ...listenerSettings(options),
      KC_CACHE: 'local',
      KC_HOSTNAME_STRICT: 'false',
      KC_HTTP_HOST: LOOPBACK,
      KC_HTTP_MANAGEMENT_PORT: String(managementPort),
      KC_BOOTSTRAP_ADMIN_USERNAME: admin.username,
      KC_BOOTSTRAP_ADMIN_PASSWORD: admin.password,
      WALLET_PUBLIC_URL: publicUrl,
      WALLET_BACKCHANNEL_URL: backchannelUrl,
    },
  });
  writeJson(importedFile, addresses);
  const baseUrl = `${options.tls ? 'https' : 'http'}://${LOOPBACK}:${port}`;
  return { ...server, baseUrl, admin, passwordFile };
}
