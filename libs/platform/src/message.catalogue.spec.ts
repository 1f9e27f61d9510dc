import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MessageCatalogue } from './message.catalogue';

const SHIPPED = join(__dirname, '../../../messages');
const KEY = 'home.helloName';

function withFile(name: string, content: string | Buffer) {
  const dir = mkdtempSync(join(tmpdir(), 'wallet-messages-'));
  try {
    writeFileSync(join(dir, name), content);
    return new MessageCatalogue(dir);
  } finally {
    rmSync(dir, { recursive: true });
  }
}

describe('messages', () => {
  it.each(readdirSync(SHIPPED))(
    'of %s are all in German and Turkish, and pass the check of an operator’s',
    (part) => {
      const keysOf = (language: string) =>
        Object.keys(
          JSON.parse(readFileSync(join(SHIPPED, part, `${language}.json`), 'utf8')) as object,
        ).sort();
      expect([keysOf('de'), keysOf('tr')]).toEqual([keysOf('en'), keysOf('en')]);
      expect(new MessageCatalogue(join(SHIPPED, part)).languages).toEqual(['de', 'en', 'tr']);
    },
  );

  const text = JSON.stringify({ [KEY]: 'Olá, {name}', 'home.send': '' }, null, 2);
  it.each([
    ['pt-BR.json', text],
    ['pt_br.JSON', `\uFEFF${text.replaceAll('\n', '\r\n')}`],
    ['pt-BR.json', Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ])('from %s add a language, with English for the rest', (name, content) => {
    const catalogue = withFile(name, content);
    const language = catalogue.choose('xx', 'PT-br', 'de');
    expect([
      language,
      catalogue.format(language, KEY, { name: '<b>' }),
      catalogue.format(language, 'home.send'),
    ]).toEqual(['pt-BR', 'Olá, <b>', 'Send']);
  });

  it('of a region fall back on their language, and ours can be reworded', () => {
    expect(withFile('de-CH.json', '{}').format('de-CH', 'home.send')).toBe('Senden');
    expect(withFile('en.json', '{"home.send": "Pay"}').format('en', 'home.send')).toBe('Pay');
  });

  it.each([
    ['fr.json', `{"${KEY}": "Salut {name"}`, `"${KEY}": it is no ICU message`],
    ['fr.json', `{"${KEY}": "Salut {nom}"}`, `"${KEY}": it is given no {nom}`],
    ['fr.json', `{"${KEY}": 1}`, `"${KEY}": it must be text`],
    ['fr.json', '{"home.sned": "Envoyer"}', '"home.sned": there is no such key'],
    ['fr.json', '{"home.send": "Envoyer",}', 'position 24'],
    ['fr.json', Buffer.from('{"home.send": "é"}', 'latin1'), 'not valid for encoding utf-8'],
    ['french.json', '{}', 'its name must be a language'],
  ])('in %s with %s are refused by file and cause', (name, content, cause) => {
    expect(() => withFile(name, content)).toThrow(name);
    expect(() => withFile(name, content)).toThrow(cause);
  });
});
