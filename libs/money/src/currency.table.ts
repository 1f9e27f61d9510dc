/**
 * ISO 4217 currencies by the number of digits after the decimal point. The table is ours, and not a
 * dependency's, because stored amounts are read through it: a code is never removed and never moves.
 */
const CODES_BY_EXPONENT = {
  0: 'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF',
  2: `AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BMD BND BOB BOV BRL BSD BTN BWP BYN BZD CAD CDF
      CHE CHF CHW CNY COP COU CRC CUP CVE CZK DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GTQ GYD
      HKD HNL HTG HUF IDR ILS INR IRR JMD KES KGS KHR KPW KYD KZT LAK LBP LKR LRD LSL MAD MDL MGA MKD MMK MNT
      MOP MRU MUR MVR MWK MXN MXV MYR MZN NAD NGN NIO NOK NPR NZD PAB PEN PGK PHP PKR PLN QAR RON RSD RUB SAR
      SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SVC SYP SZL THB TJS TMT TOP TRY TTD TWD TZS UAH USD USN UYU
      UZS VED VES WST XCD XCG YER ZAR ZMW ZWG`,
  3: 'BHD IQD JOD KWD LYD OMR TND',
  4: 'CLF UYW',
};

/** What replaced each currency that ISO has withdrawn. */
const SUCCESSORS = new Map([
  ['ANG', 'XCG'],
  ['BGN', 'EUR'],
]);

const EXPONENTS = new Map(
  Object.entries(CODES_BY_EXPONENT).flatMap(([exponent, codes]) =>
    codes.split(/\s+/).map((code) => [code, Number(exponent)] as const),
  ),
);

/** Every currency, by its number of decimal places. */
export function currenciesByExponent(): [exponent: number, codes: string[]][] {
  return Object.entries(CODES_BY_EXPONENT).map(([exponent, codes]) => [Number(exponent), codes.split(/\s+/)]);
}

export function isCurrency(code: string): boolean {
  return EXPONENTS.has(code);
}

/** Nothing for a currency that is still in use. */
export function successorOf(currency: string): string | undefined {
  return SUCCESSORS.get(currency);
}

export function exponentOf(currency: string): number {
  const exponent = EXPONENTS.get(currency);
  if (exponent === undefined) throw new RangeError(`${currency} is not an ISO 4217 currency`);
  return exponent;
}
