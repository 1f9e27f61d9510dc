import { urlFault } from './url.rules';

const faultOf = (text: string) => urlFault(text, ['postgres', 'redis']);

describe('a URL', () => {
  it.each([
    ['postgres://u:se/cret@host/db', 'percent-encoded'],
    ['postgres://u:se#cret@host/db', 'percent-encoded'],
    ['postgres://u:12/cret@host/db', 'percent-encoded'],
    ['postgres://u:12?cret@host/db', 'percent-encoded'],
    ['postgres://u:s@e/cret@host/db', 'percent-encoded'],
    ['redis://:100%cret@host', 'percent-encoded'],
    ['postgres://u:secret@host:99999/db', 'a port'],
    ['postgres://u:secret@one:1,two:2/db', 'one host'],
    ['"postgres://u:secret@host/db"', 'no quotes'],
    ['jdbc:postgresql://host/db?password=secret', 'starts with postgres:// or redis://'],
  ])('such as %s is refused by its cause, which shows no password', (text, cause) => {
    expect(faultOf(text)).toContain(cause);
    expect(faultOf(text)).not.toContain('cret');
  });

  it.each([
    'postgres://u:se%2Fcret@host/db',
    'postgres://u@server:s@cret@host:5432/my@db',
    'postgres://host:5432/db?user=u@server',
    'postgres:///db?host=/run/postgresql',
    'postgres://u:100%@host/db',
  ])('such as %s is accepted', (text) => expect(faultOf(text)).toBeUndefined());
});
