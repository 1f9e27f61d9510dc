import type { IncomingMessage } from 'node:http';
import { clientAddress, isInRanges, parseRange } from './client.address';

const TRUSTED = ['10.0.0.0/8', 'fd00::/8'].map(parseRange);

describe("a client's address", () => {
  it.each([
    ['203.0.113.1', '198.51.100.1', '203.0.113.1'],
    ['10.0.0.1', '198.51.100.1', '198.51.100.1'],
    ['::ffff:10.0.0.1', '192.0.2.1, 198.51.100.1, 10.0.0.2', '198.51.100.1'],
    ['fd00::1%eth0', '[2001:DB8:0::1]:443', '2001:db8::1'],
    ['10.0.0.1', '198.51.100.1, unknown', '10.0.0.1'],
    ['10.0.0.1', '198.51.100.1,', '10.0.0.1'],
    ['10.0.0.1', '0x7f.1', '10.0.0.1'],
  ])('from the peer %s, forwarded for "%s", is %s', (remoteAddress, forwardedFor, expected) => {
    const request = { socket: { remoteAddress }, headers: { 'x-forwarded-for': forwardedFor } };

    expect(clientAddress(request as unknown as IncomingMessage, TRUSTED)).toBe(expected);
  });
});

describe('an address range', () => {
  it.each([
    ['192.0.2.0/25', '192.0.2.127', '192.0.2.128'],
    ['::ffff:192.0.2.1', '192.0.2.1', '192.0.2.2'],
    ['0.0.0.0/0', '255.255.255.255', '2001:db8::1'],
    ['2001:db8::/64', '2001:db8::ffff:1', '2001:db8:0:1::'],
  ])('%s holds %s and not %s', (text, inside, outside) => {
    expect([inside, outside].map((address) => isInRanges(address, [parseRange(text)]))).toEqual([
      true,
      false,
    ]);
  });

  it.each(['', 'localhost', '10.0.0.0/33', '::/129', '10.0.0.0/', '10.0.0', '010.0.0.1'])(
    'is not "%s"',
    (text) => {
      expect(parseRange(text)).toBeUndefined();
    },
  );
});
