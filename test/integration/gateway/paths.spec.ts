import { OPEN, sendAll } from '../../harness/hidden.paths';
import { mockedGateway } from './mocked.gateway';

describe('spellings of hidden paths, sent raw to a gateway in front of mocks', () => {
  const gateway = mockedGateway();

  it('are refused, or forwarded in a form that no server can read as leaving its prefix', async () => {
    const answers = await sendAll(gateway.url);

    expect(answers.filter(({ status }) => status >= 500).map(({ path }) => path)).toEqual([]);
    const paths = gateway.forwarded.map(({ request }) => request.url.split('?')[0]);
    expect(paths.length).toBeGreaterThan(0);
    for (const path of paths) {
      expect(OPEN.some((open) => `${path}/`.startsWith(`${open}/`))).toBe(true);
      expect(path).not.toMatch(/[%;\\#\s]|\/\/|\/\.+(\/|$)/);
    }
  });
});
