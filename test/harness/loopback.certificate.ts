import { generateKeyPairSync, sign, X509Certificate } from 'node:crypto';

const DAY_MS = 86_400_000;
const hex = (digits: string) => Buffer.from(digits, 'hex');

function der(tag: number, ...parts: Buffer[]) {
  const body = Buffer.concat(parts);
  const size = body.length;
  const length = size < 128 ? [size] : size < 256 ? [0x81, size] : [0x82, size >> 8, size & 0xff];
  return Buffer.concat([Buffer.from([tag, ...length]), body]);
}

const sequence = (...parts: Buffer[]) => der(0x30, ...parts);
const objectId = (digits: string) => der(0x06, hex(digits));
const time = (ms: number) =>
  der(0x17, Buffer.from(new Date(ms).toISOString().replace(/^..|[-T:]|\.\d+/g, '')));

/** A self-signed certificate for 127.0.0.1 and localhost. Node has no call that makes one, and tests may not need OpenSSL. */
export function loopbackCertificate() {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const ecdsaWithSha256 = sequence(objectId('2a8648ce3d040302'));
  const commonName = sequence(der(0x31, sequence(objectId('550403'), der(0x0c, Buffer.from('loopback')))));
  const alternativeName = sequence(
    objectId('551d11'),
    der(0x04, sequence(der(0x87, hex('7f000001')), der(0x82, Buffer.from('localhost')))),
  );
  const [version3, serialNumber] = [der(0xa0, der(0x02, hex('02'))), der(0x02, hex('01'))];
  const content = sequence(
    version3,
    serialNumber,
    ecdsaWithSha256,
    commonName,
    sequence(time(Date.now() - DAY_MS), time(Date.now() + DAY_MS)),
    commonName,
    publicKey.export({ type: 'spki', format: 'der' }),
    der(0xa3, sequence(alternativeName)),
  );
  const signature = der(0x03, hex('00'), sign('sha256', content, privateKey));
  return {
    cert: new X509Certificate(sequence(content, ecdsaWithSha256, signature)).toString(),
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
  };
}
