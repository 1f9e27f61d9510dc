import { join } from 'node:path';
import { freePort } from '../host/port.probe';
import { readJson, writeJson } from '../host/private.files';
import { type MailCatcher, type MailPorts, startMailCatcher } from './mail.catcher';

/** Takes the ports of its last start if they are free, so that running apps and open tabs find it again. */
export async function startLastingCatcher(dataDir: string): Promise<MailCatcher> {
  const file = join(dataDir, 'mail-ports.json');
  const last = readJson(file) as MailPorts | undefined;
  const again = last && (await startMailCatcher(last).catch(() => undefined));
  if (again) return again;
  const ports = { smtp: await freePort(), page: await freePort() };
  writeJson(file, ports);
  return startMailCatcher(ports);
}
