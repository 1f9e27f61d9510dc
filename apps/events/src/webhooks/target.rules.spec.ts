import { parseRange } from '@app/platform';
import { mayConnectTo, targetFault } from './target.rules';

const faultOf = (url: string, networks: string[] = [], isProduction = false) =>
  targetFault(new URL(url), { isProduction, allowed: networks.map(parseRange) });

describe("a webhook's target", () => {
  it.each([
    ...[
      '127.0.0.1',
      '127.1',
      '2130706433',
      '0x7f000001',
      '0x7f.1',
      '0177.0.0.1',
      '127.0.0.1.',
      '%31%32%37.0.0.1',
    ],
    ...[
      '\u2460\u2461\u2466.0.0.1',
      '127\u30020\u30020\u30021',
      'localhost',
      'LOCALHOST.',
      'a.localhost',
      '0',
      '0.0.0.0',
    ],
    ...[
      '10.0.0.1',
      '172.16.0.1',
      '172.31.255.255',
      '192.168.0.1',
      '100.64.0.1',
      '100.100.100.200',
      '192.0.0.192',
    ],
    ...[
      '169.254.169.254',
      '0xa9fea9fe',
      '168.63.129.16',
      '198.18.0.1',
      '224.0.0.1',
      '240.0.0.1',
      '255.255.255.255',
    ],
    ...[
      '[::]',
      '[::1]',
      '[0:0:0:0:0:0:0:1]',
      '[fe80::1]',
      '[fec0::1]',
      '[fd00:ec2::254]',
      '[ff02::1]',
      '[2001::1]',
    ],
    ...[
      '[::ffff:127.0.0.1]',
      '[::ffff:a00:1]',
      '[::10.0.0.1]',
      '[::ffff:0:a00:1]',
      '[64:ff9b::a00:1]',
      '[64:ff9b:1::1]',
    ],
    '[2002:a00:1::]',
  ])('may not be %s', (host) => {
    expect(faultOf(`https://${host}/hook`)).toContain('Webhooks__AllowedNetworks');
  });

  it.each([
    'shop.example',
    'localhost.example',
    '172.15.255.255',
    '172.32.0.0',
    '100.128.0.1',
    '[2600::1]',
    '[::ffff:11.0.0.1]',
  ])('may be %s', (host) => expect(faultOf(`https://${host}:8443/hook?a=b`, [], true)).toBeUndefined());

  it('may be in a listed network, in any spelling, and in no other', () => {
    for (const host of ['10.1.0.9', '[::ffff:10.1.0.9]', '0x0a010009'])
      expect(faultOf(`http://${host}`, ['10.1.0.0/16'])).toBeUndefined();
    for (const host of ['10.2.0.9', 'localhost'])
      expect(faultOf(`http://${host}`, ['10.1.0.0/16'])).toBeDefined();
  });

  it('is HTTPS in production, also in a listed network, and never carries a login', () => {
    expect(faultOf('http://10.1.0.9', ['10.1.0.0/16'], true)).toContain('https:// URL in production');
    expect(faultOf('ftp://shop.example')).toContain('http://');
    expect(faultOf('https://someone@shop.example')).toContain('no user name');
  });

  it('is judged alike when it comes from a lookup', () => {
    const answers = ['11.0.0.1', '2600::1', '10.0.0.1', '::ffff:10.0.0.1', 'fe80::1%eth0', '', 'a name'];
    expect(answers.filter((address) => mayConnectTo(address, []))).toEqual(['11.0.0.1', '2600::1']);
  });
});
