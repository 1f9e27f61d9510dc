import {
  DEFAULT_GATEWAY_PORT,
  DEFAULT_PRIVATE_PORT,
  type ModulePlace,
  PERMISSIONS,
  prefixesOf,
  SERVICE_NAMES,
  SERVICES,
} from '../service.table';
import type { ServiceDefinition } from './app.definition';

/** A name is also a schema, a section of the settings, a client, a Vault role and a part of paths. */
const RESERVED_NAMES =
  `admin app auth banking console cors database dev gateway http keycloak kyc live log mail monolith
  payments private provision public ready redis seals shared tls user vault web webhooks`.split(/\s+/);
/** These the gateway reads itself. */
const RESERVED_PREFIXES = ['admin', 'auth'];

/** What `defineModule` gives a plugin. */
export class PluginModule {
  constructor(
    readonly place: ModulePlace,
    readonly app: ServiceDefinition,
    /** What is wrong with its own parts. Each completes "Its module ...". */
    readonly faults: () => string[],
  ) {}
}

/** Why a module cannot join the service table. */
export function tableFaults(place: ModulePlace): string[] {
  const { name, port, prefixes, may } = place;
  if (typeof name !== 'string' || !/^[a-z][a-z\d]{1,29}$/.test(name) || name.includes('internal'))
    return ['needs a name of 2 to 30 small letters and digits that starts with a letter, without "internal"'];
  if ([...RESERVED_NAMES, ...SERVICE_NAMES].includes(name)) return ['has a name that is taken'];
  if (![prefixes, may].every(Array.isArray)) return ['needs lists as prefixes and may'];

  const ports = [
    DEFAULT_GATEWAY_PORT,
    DEFAULT_PRIVATE_PORT,
    ...SERVICE_NAMES.map((each) => SERVICES[each].port),
  ];
  const taken = [...RESERVED_PREFIXES, ...SERVICE_NAMES.flatMap((each) => SERVICES[each].prefixes)];
  const faults: string[] = [];
  if (!Number.isInteger(port) || port < 1 || port > 65_535) faults.push('needs a port from 1 to 65535');
  if (ports.includes(port)) faults.push(`has the port ${port}, which is taken`);
  for (const prefix of prefixesOf(place)) {
    if (/internal/i.test(prefix)) faults.push(`has the prefix ${prefix}, but none may have "internal" in it`);
    else if (!/^(?:admin\/)?[a-z][a-z\d-]*$/.test(prefix))
      faults.push(`has the prefix ${prefix}, which is not like "word" or "admin/word"`);
    else if (taken.includes(prefix)) faults.push(`has the prefix ${prefix}, which is taken`);
  }
  const known = Object.keys(PERMISSIONS);
  for (const permission of may.filter((each) => !known.includes(each)))
    faults.push(`asks for ${permission}, but may takes only ${known.join(', ')}`);
  return faults;
}
