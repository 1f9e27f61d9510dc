import { smtpServerOf } from './smtp.rules';

describe('the mail server', () => {
  it.each([
    ['smtp://mail.example', { host: 'mail.example', port: 587, secure: false, auth: undefined }],
    ['smtps://mail.example', { port: 465, secure: true }],
    [
      'smtp://jo%40example.com:p%2Fss@[::1]:25',
      { host: '::1', port: 25, auth: { user: 'jo@example.com', pass: 'p/ss' } },
    ],
  ])('is read from %s', (url, server) => {
    expect(smtpServerOf(url, true)).toMatchObject(server);
  });

  it.each([
    ['smtp://mail.example', true, true],
    ['smtp://127.0.0.1.example', true, true],
    ['smtp://mail.example?requireTLS=false', true, true],
    ['smtp://mail.example', false, false],
    ['smtp://127.0.0.1:2525', true, false],
    ['smtp://LOCALHOST', true, false],
  ])('at %s, where TLS is needed (%s), must offer it: %s', (url, needsTls, requireTLS) => {
    expect(smtpServerOf(url, needsTls).requireTLS).toBe(requireTLS);
  });
});
