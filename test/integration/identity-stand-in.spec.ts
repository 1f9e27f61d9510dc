import { useEmbeddedComponents } from '@app/dev-stack';
import { describeIdentityContract } from '../identity-contract/identity.contract';

describe('the identity stand-in', () => {
  const identity = describeIdentityContract(async ({ dataDir, ...addresses }) => {
    const components = await useEmbeddedComponents({ dataDir, database: false, identity: addresses });
    return { ...components.identity, stop: components.release };
  });

  it('names no check_session_iframe, since it has no pages for an account', async () => {
    expect((await identity.get('/.well-known/openid-configuration')).body).not.toHaveProperty(
      'check_session_iframe',
    );
  });
});
