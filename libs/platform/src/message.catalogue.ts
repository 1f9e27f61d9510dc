import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isLiteralElement } from '@formatjs/icu-messageformat-parser';
import { IntlMessageFormat } from 'intl-messageformat';
import { decodeText, messageOf } from '@app/security';

type Messages = Record<string, string>;
type Part = ReturnType<IntlMessageFormat['getAst']>[number];

const SHIPPED = join(dirname(require.resolve('wallet-framework/package.json')), 'messages');

const formatOf = (message: string, language: string): IntlMessageFormat =>
  new IntlMessageFormat(message, language, undefined, { ignoreTag: true });

/** Everything that customers read, as ICU messages by language and key. What a language lacks is in English. */
export class MessageCatalogue {
  private readonly byLanguage = new Map<string, Messages>();

  /** `dir` is an operator's folder of `<language>.json` files. It throws, with the file and the key, if one is broken. */
  constructor(dir?: string) {
    for (const file of readdirSync(SHIPPED).flatMap((part) => filesIn(join(SHIPPED, part))))
      this.add(basename(file, '.json'), JSON.parse(readFileSync(file, 'utf8')) as Messages);
    const english = this.of('en');
    for (const file of dir ? filesIn(dir) : []) {
      try {
        const language = languageOf(file);
        this.add(language, checked(JSON.parse(decodeText(readFileSync(file))), english, language));
      } catch (error) {
        throw new Error(`Web__MessagesDir: ${file}: ${messageOf(error)}`, { cause: error });
      }
    }
  }

  get languages(): string[] {
    return [...this.byLanguage.keys()].sort();
  }

  /** The first of `wanted` that there is, where `de-AT` takes `de`, or else English. */
  choose(...wanted: (string | null | undefined)[]): string {
    const tags = wanted.flatMap((tag) => (tag ? [tag.toLowerCase(), baseOf(tag).toLowerCase()] : []));
    const { languages } = this;
    return tags.map((tag) => languages.find((each) => each.toLowerCase() === tag)).find(Boolean) ?? 'en';
  }

  of(language: string): Messages {
    return Object.assign(
      {},
      ...['en', baseOf(language), language].map((each) => this.byLanguage.get(each)),
    ) as Messages;
  }

  /** The result is plain text. */
  format(language: string, key: string, values: Record<string, string | number | Date> = {}): string {
    const message = [language, baseOf(language), 'en']
      .map((each) => this.byLanguage.get(each)?.[key])
      .find(Boolean);
    return formatOf(message ?? key, language).format(values) as string;
  }

  private add(language: string, messages: Messages): void {
    this.byLanguage.set(language, { ...this.byLanguage.get(language), ...messages });
  }
}

const baseOf = (tag: string): string => tag.replace(/-.*/s, '');

/** Hidden files are an editor's or a volume's. */
function filesIn(dir: string): string[] {
  return readdirSync(dir)
    .filter((name) => /^[^.].*\.json$/i.test(name))
    .map((name) => join(dir, name));
}

function languageOf(file: string): string {
  const tag = basename(file).slice(0, -'.json'.length).replaceAll('_', '-');
  if (!/^[a-z]{2,3}(?:-[a-z\d]{2,8})*$/i.test(tag))
    throw new Error('its name must be a language, such as fr.json or pt-BR.json');
  return new Intl.Locale(tag).toString();
}

function checked(content: unknown, english: Messages, language: string): Messages {
  if (typeof content !== 'object' || !content || Array.isArray(content))
    throw new Error('it must be an object of keys and messages');
  for (const [key, message] of Object.entries(content)) {
    try {
      if (!Object.hasOwn(english, key)) throw new Error('there is no such key');
      if (typeof message !== 'string') throw new Error('it must be text');
      const given = namesIn(formatOf(english[key] ?? '', 'en').getAst());
      const unknown = namesIn(formatOf(message, language).getAst()).find((name) => !given.includes(name));
      if (unknown) throw new Error(`it is given no {${unknown}}`);
    } catch (error) {
      throw new Error(
        `"${key}": ${error instanceof SyntaxError ? `it is no ICU message (${error.message})` : messageOf(error)}`,
        { cause: error },
      );
    }
  }
  // Translation tools write an empty text for what is still to do.
  return Object.fromEntries(Object.entries(content as Messages).filter(([, message]) => message.trim()));
}

/** The values that a message asks for. */
function namesIn(parts: Part[]): string[] {
  return parts.flatMap((part) => {
    if (isLiteralElement(part) || !('value' in part)) return [];
    const options = 'options' in part ? Object.values(part.options) : [];
    return [part.value, ...options.flatMap(({ value }) => namesIn(value))];
  });
}
