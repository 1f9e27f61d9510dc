import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readEnvironment } from './environment.reader';

const dir = mkdtempSync(join(tmpdir(), 'wallet-env-'));
afterAll(() => rmSync(dir, { recursive: true }));

function read(content: string | Buffer, variables = {}) {
  writeFileSync(join(dir, '.env'), content);
  return readEnvironment(variables, join(dir, '.env'), ['Dev__Password']);
}

describe('.env', () => {
  const text = 'Gateway__Port=5001\n# a comment\n\nDev__Password="şifre #1"\n';
  const fromWindows = `\uFEFF${text.replaceAll('\n', '\r\n')}`;

  it.each([
    ['UTF-8', text],
    ['UTF-8 with a byte-order mark and CRLF', fromWindows],
    ['UTF-16, little-endian', Buffer.from(fromWindows, 'utf16le')],
    ['UTF-16, big-endian', Buffer.from(fromWindows, 'utf16le').swap16()],
    ['UTF-16 with no byte-order mark', Buffer.from(text, 'utf16le')],
  ])('is read in %s', (_, content) => {
    expect(read(content)).toEqual({ Gateway__Port: '5001', Dev__Password: 'şifre #1' });
  });

  it('in another encoding is refused by name where that garbles a setting, and only there', () => {
    expect(() => read(Buffer.from('Dev__Password=grüne wiese', 'latin1'))).toThrow(
      `Dev__Password is not UTF-8 text in ${join(dir, '.env')}: save that file with the encoding UTF-8`,
    );
    expect(read(Buffer.from('# für uns\nOther__Name=ü\nGateway__Port=1', 'latin1'))).toMatchObject({
      Gateway__Port: '1',
    });
  });

  it('has known names in any letter case, and the usual spelling wins', () => {
    writeFileSync(join(dir, '.env'), 'Gateway__Port=1\nredis__url=a');
    const variables = { GATEWAY__PORT: '2', Log__Level: 'warn', LOG__LEVEL: 'info', node_env: 'production' };
    expect(
      readEnvironment(variables, join(dir, '.env'), ['Gateway__Port', 'Redis__Url', 'Log__Level']),
    ).toEqual({
      Gateway__Port: '2',
      Redis__Url: 'a',
      Log__Level: 'warn',
      NODE_ENV: 'production',
    });
  });

  it('yields to a variable, unless that is empty', () => {
    const variables = { Gateway__Port: ' 2 ', NODE_ENV: '', Redis__Url: ' ' };
    expect(read('Gateway__Port=1\nNODE_ENV=production\nVault__Token=', variables)).toEqual({
      Gateway__Port: '2',
      NODE_ENV: 'production',
    });
  });

  it.each([
    ['missing', join(dir, 'none')],
    ['a folder', dir],
  ])('may be %s, and variables that are no settings are left out', (_, file) => {
    const variables = { EncryptionKey: 'k', HOME: '/home', npm_config__auth: 'x', __CF_USER: 'x' };
    expect(readEnvironment(variables, file)).toEqual({ EncryptionKey: 'k' });
  });
});
