import { checkDigit, newCustomerNumber } from './customer-number.generator';

const isValid = (number: string) => checkDigit(number.slice(0, -1)) === Number(number.at(-1));

describe('a customer number', () => {
  it.each(['79927398713', '4111111111111111', '12345674'])(
    "ends in Luhn's check digit, as %s does",
    (number) => {
      expect(isValid(number)).toBe(true);
    },
  );

  it('has 8 digits, never starts with 0, and is random', () => {
    const numbers = Array.from({ length: 1_000 }, newCustomerNumber);

    expect(numbers.filter((number) => !/^[1-9]\d{7}$/.test(number) || !isValid(number))).toEqual([]);
    expect(new Set(numbers).size).toBeGreaterThan(990);
  });

  it("is nobody else's after one mistyped digit", () => {
    const number = newCustomerNumber();
    const typed = [...number].flatMap((_, at) =>
      [...'0123456789'].map((digit) => [...number].with(at, digit).join('')),
    );

    expect(new Set(typed.filter(isValid))).toEqual(new Set([number]));
  });
});
