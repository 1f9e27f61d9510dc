import type { IndexedMigration } from '@app/platform';

/** Accents, Hebrew and Arabic vowel signs, and marks that cannot be seen. */
const IGNORED = String.raw`[\u00ad\u0300-\u036f\u05b0-\u05bd\u0640\u064b-\u065f\u200b-\u200f\u202a-\u202e\u2060-\u2069]`;

/** `lower` knows only ASCII in a database whose locale is C. */
const CAPITALS = 'ÆŒÞẞƏΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩАБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯЂЄЅІЈЉЊЋЏҐ';
const SMALL = 'æœþßəαβγδεζηθικλμνξοπρστυφχψωабвгдежзиклмнопрстуфхцчшщъыьэюяђєѕіјљњћџґ';

/** Letters that Unicode does not take apart, and those that keyboards write in two ways. */
const VARIANTS = 'ıØøŁłĐđÐðĦħς’\u064a\u0643';
const PLAIN = "ioollddddhhσ'\u06cc\u06a9";

/** As bytes, since a database in another encoding would refuse the statement for its letters. */
const literal = (text: string): string =>
  `convert_from(decode('${Buffer.from(text).toString('hex')}', 'hex'), 'UTF8')`;

const FULL_NAME = "(customer.search_key(first_name || ' ' || last_name) text_pattern_ops)";
const LAST_NAME = '(customer.search_key(last_name) text_pattern_ops)';

export const nameSearch: IndexedMigration = {
  sql: `
    -- A name without its case and accents. PostgreSQL normalises only UTF8.
    create function customer.search_key(name text) returns text language plpgsql immutable strict parallel safe as $$
    begin
      if getdatabaseencoding() <> 'UTF8' then return lower(name); end if;
      if octet_length(name) = length(name) then return lower(name collate "C"); end if;
      name := lower(regexp_replace(normalize(name, nfkd), ${literal(IGNORED)}, '', 'g'));
      return replace(translate(name, ${literal(CAPITALS + VARIANTS)}, ${literal(SMALL + PLAIN)}), ${literal('ß')}, 'ss');
    end $$;

    drop index if exists customer.customers_by_full_name, customer.customers_by_last_name,
      customer.history_by_full_name, customer.history_by_last_name;`,
  indexes: {
    customers_by_full_name_key: { on: `customer.customers ${FULL_NAME}` },
    customers_by_last_name_key: { on: `customer.customers ${LAST_NAME}` },
    history_by_full_name_key: { on: `customer.history ${FULL_NAME}` },
    history_by_last_name_key: { on: `customer.history ${LAST_NAME}` },
  },
};
