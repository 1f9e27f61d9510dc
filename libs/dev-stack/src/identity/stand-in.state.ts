import { join } from 'node:path';
import { privateDir, randomSecret, remembered } from '../host/private.files';
import { ClientRegistry } from './client.registry';
import { CodeStore } from './code.store';
import type { Realm } from './realm.model';
import { SessionService } from './session.service';
import { TokenSigner } from './token.signer';
import { UserDirectory } from './user.directory';

export interface StandInState {
  realm: Realm;
  admin: { username: string; password: string };
  signer: TokenSigner;
  clients: ClientRegistry;
  users: UserDirectory;
  sessions: SessionService;
  codes: CodeStore;
}

export function loadState(dataDir: string, realm: Realm): StandInState {
  const home = privateDir(dataDir, 'identity');
  const signer = new TokenSigner(
    home,
    `${realm.attributes.frontendUrl.replace(/\/$/, '')}/realms/${realm.realm}`,
  );
  return {
    realm,
    signer,
    admin: { username: 'admin', password: remembered(join(home, 'password.json'), randomSecret) },
    clients: new ClientRegistry(home, realm),
    users: new UserDirectory(home, realm),
    sessions: new SessionService(home, realm, signer),
    codes: new CodeStore(),
  };
}
