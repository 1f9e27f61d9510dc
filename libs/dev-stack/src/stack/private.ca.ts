import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { LOOPBACK } from '../host/port.probe';
import { privateDir } from '../host/private.files';
import type { TlsFiles } from '../host/server.launcher';

/** Makes an authority, and one certificate from it for every server on this machine. */
export function issueCertificates(dataDir: string): TlsFiles {
  const dir = privateDir(dataDir, 'tls');
  const issue = (name: string, ...more: string[]): void => {
    const key = ['-newkey', 'rsa:2048', '-nodes', '-keyout', `${name}.key`];
    const certificate = ['-x509', '-days', '30', '-subj', `/CN=wallet-${name}`, '-out', `${name}.pem`];
    execFileSync('openssl', ['req', ...key, ...certificate, ...more], { cwd: dir, stdio: 'pipe' });
  };
  issue('ca', '-addext', 'keyUsage=critical,keyCertSign');
  issue(
    'server',
    ...['-CA', 'ca.pem', '-CAkey', 'ca.key'],
    ...['-addext', 'basicConstraints=critical,CA:FALSE'],
    ...['-addext', `subjectAltName=DNS:localhost,IP:${LOOPBACK}`],
  );
  return { caFile: join(dir, 'ca.pem'), certFile: join(dir, 'server.pem'), keyFile: join(dir, 'server.key') };
}
