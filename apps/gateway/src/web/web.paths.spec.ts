import { returnPathOf, webPathOf } from './web.paths';

describe('the address to return to', () => {
  it.each(['/app/', '/app/send?to=123&note=a%20b', '/app/requests/abc#pay'])('may be the page %s', (path) => {
    expect(returnPathOf('app', path)).toBe(path);
  });

  it.each([
    null,
    'https://other.example/app/',
    '//other.example/app/',
    '/\\other.example',
    '/app/..//other.example',
    '/app/%2e%2e/console/',
    '/app/..\\console/',
    '/app/.\t./console/',
    '/console/',
    '/application/',
    '/app/login?returnTo=/app/',
    '/app/api/v1/wallets',
    `/app/${'a'.repeat(1_000)}`,
  ])('is the first page in place of %j', (asked) => {
    expect(returnPathOf('app', asked)).toBe('/app/');
  });

  it('has nothing that a header cannot hold', () => {
    expect(returnPathOf('app', '/app/a\r\nb?q=李')).toBe('/app/ab?q=%E6%9D%8E');
  });
});

it.each([
  ['/app', 'page'],
  ['/app?a=/api', 'page'],
  ['/app/sessions', 'page'],
  ['/console/session?a', 'session'],
  ['/console/api/v1/wallets', 'api'],
  ['/apple', undefined],
  ['/api/v1/app', undefined],
])('%s is %s', (url, endpoint) => {
  expect(webPathOf(url)?.endpoint).toBe(endpoint);
});
