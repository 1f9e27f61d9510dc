import { field } from './input.fields';

const ID = '019b3a4e-10f7-7d12-8e3a-6c1b9f4d2a57';

it.each(['\u200b', '\u200d', '\u202d \u202c', '\u3164', '\u2800', '\ufe0f', '\u0301'])(
  'takes %j, of which nothing can be seen, for blank',
  (typed) => {
    for (const required of [field.text(), field.name(1, 100)])
      expect(required.safeParse(typed).error.issues).toMatchObject([{ params: { code: 'empty' } }]);
    expect(field.optionalText.parse(typed)).toBeNull();
  },
);

it.each([
  ['id', ID],
  ['email', 'someone@example.com'],
  ['currency', 'USD'],
  ['address', '192.0.2.1'],
  ['customerNumber', '48291736'],
  ['optionalText', 'REF 1'],
])('reads a pasted %s without the marks around it', (kind, value) => {
  expect(field[kind].parse(`\u202d ${value}\u200b\u202c `)).toBe(value);
});

it('reads a customer number in other digits', () => {
  expect(field.customerNumber.parse('۴۸۲۹ ١٧٣٦')).toBe('48291736');
});

it.each(['علی\u200cرضا', '❤\ufe0f', '👩\u200d👧', 'Jose\u0301'])('keeps the spelling of %s', (typed) => {
  expect([field.text().parse(typed), field.name(1, 100).parse(typed)]).toEqual([typed, typed]);
});

it('lets no mark turn a part of a name around', () => {
  expect(field.name(1, 100).parse('An\u202ena')).toBe('Anna');
});
