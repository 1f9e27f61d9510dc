import { randomUUID } from 'node:crypto';
import { type Answer, MockServer, type Received } from './mock.server';

/** The part of Vault's HTTP API that reads KV v2 secrets, after a login by token or AppRole. */
export class MockVault extends MockServer {
  readonly token = randomUUID();
  readonly secretId = randomUUID();
  /** By the path below `secret/wallet/`. */
  secrets: Record<string, object> = {};
  sealed = false;
  /** An answer that has been read from `secrets` is sent once this resolves. */
  delay?: Promise<unknown>;

  get tokenLogin() {
    return { Vault__Enabled: 'true', Vault__Address: this.url, Vault__Token: this.token };
  }

  get appRoleLogin() {
    return {
      ...this.tokenLogin,
      Vault__Token: undefined,
      Vault__RoleId: 'a',
      Vault__SecretId: this.secretId,
    };
  }

  override answer = async (request: Received) => {
    const answer = this.lookUp(request);
    await this.delay;
    return answer;
  };

  private lookUp({ path, headers, body }: Received): Answer {
    if (this.sealed) return { status: 503, body: { errors: ['Vault is sealed'] } };
    if (path === '/v1/auth/approle/login' && JSON.parse(body).secret_id === this.secretId) {
      return { body: { auth: { client_token: this.token, lease_duration: 3600, renewable: true } } };
    }
    if (headers['x-vault-token'] !== this.token)
      return { status: 403, body: { errors: ['permission denied'] } };
    if (path === '/v1/auth/token/lookup-self') return { body: { data: { ttl: 0, renewable: false } } };
    const data = this.secrets[path.replace('/v1/secret/data/wallet/', '')];
    return data ? { body: { data: { data } } } : { status: 404, body: { errors: [] } };
  }
}
