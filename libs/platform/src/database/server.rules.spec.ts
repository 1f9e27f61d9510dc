import { judgeServer } from './server.rules';

const GOOD = {
  version: 13,
  encoding: 'UTF8',
  isReadOnly: false,
  fsync: true,
  isInstalled: false,
  sharesSessions: false,
  clockAheadMs: 5_000,
};

describe('a server', () => {
  it.each([{}, { encoding: 'SQL_ASCII' }])('with %j is fine', (facts) => {
    expect(judgeServer({ ...GOOD, ...facts })).toEqual({ warnings: [] });
  });

  it.each([
    [{ version: 12, isInstalled: true }, 'use 13 or later'],
    [{ sharesSessions: true, isInstalled: true }, 'pool_mode = session'],
    [{ encoding: 'WIN1252' }, 'UTF8'],
    [{ isReadOnly: true }, 'the primary'],
  ])('with %j is refused', (facts, cure) =>
    expect(judgeServer({ ...GOOD, ...facts }).refusal).toContain(cure),
  );

  it.each([
    [{ encoding: 'WIN1252' }, 'UTF8'],
    [{ isReadOnly: true }, 'the primary'],
    [{ fsync: false }, 'fsync'],
    [{ clockAheadMs: -5_001 }, 'NTP'],
  ])('with %j goes on serving an installation, with a warning', (facts, cure) => {
    expect(judgeServer({ ...GOOD, isInstalled: true, ...facts })).toEqual({
      warnings: [expect.stringContaining(cure)],
    });
  });
});
