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
  ])('is read in %s', (_, content) => {
    expect(read(content)).toEqual({ Gateway__Port: '5001', Dev__Password: 'şifre #1' });
  });

  it.each(['latin1', 'utf16le'] as const)(
    'in %s, which it does not declare, is refused by name',
    (encoding) => {
      for (const content of [
        'Dev__Password=grüne wiese',
        encoding === 'latin1' ? '# für uns' : 'Gateway__Port=1',
      ])
        expect(() => read(Buffer.from(content, encoding))).toThrow(
          `${join(dir, '.env')} is not UTF-8 text: save that file with the encoding UTF-8`,
        );
    },
  );

  it('to which a tool has appended in another encoding is refused by name', () => {
    const [narrow, wide] = [
      Buffer.from('NODE_ENV=production\n'),
      Buffer.from('\ufeffGateway__Port=1\r\n', 'utf16le'),
    ];
    for (const parts of [
      [wide, narrow],
      [narrow, wide],
      [narrow, wide.subarray(2)],
    ])
      expect(() => read(Buffer.concat(parts))).toThrow('is not UTF-8 text');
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
