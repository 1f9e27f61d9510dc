import { useEmbeddedComponents } from '@app/dev-stack';
import { describeIdentityContract } from '../identity-contract/identity.contract';

describe('the identity stand-in', () => {
  describeIdentityContract(async ({ dataDir, ...identity }) => {
    const components = await useEmbeddedComponents({ dataDir, database: false, identity });
    return { ...components.identity, stop: components.release };
  });
});
