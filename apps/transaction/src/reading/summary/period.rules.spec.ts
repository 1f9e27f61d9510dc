import { type Period, splitAtTotals } from './period.rules';

const at = (time: string) => new Date(`2026-01-${time}Z`);
const show = ({ from, to }: Period) => [from, to].map((time) => time.toISOString().slice(8, -1)).join(' to ');

describe('splitAtTotals', () => {
  it.each([
    ['whole days that are summed', '01T00:00', '02T23:59:59.999', '01T00:00:00.000 to 02T23:59:59.999', []],
    [
      'parts of days at both ends',
      '01T00:00:00.001',
      '03T23:59:59.998',
      '02T00:00:00.000 to 02T23:59:59.999',
      ['01T00:00:00.001 to 01T23:59:59.999', '03T00:00:00.000 to 03T23:59:59.998'],
    ],
    [
      'today until now',
      '10T00:00',
      '10T12:00:05',
      '10T00:00:00.000 to 10T12:00:00.000',
      ['10T12:00:00.001 to 10T12:00:05.000'],
    ],
    ['today until where the totals end', '10T00:00', '10T12:00', '10T00:00:00.000 to 10T12:00:00.000', []],
    [
      'today until just before that',
      '10T00:00',
      '10T11:59:59.999',
      undefined,
      ['10T00:00:00.000 to 10T11:59:59.999'],
    ],
    ['days that are not summed', '11T00:00', '12T00:00', undefined, ['11T00:00:00.000 to 12T00:00:00.000']],
  ])('splits %s', (_, from, to, stored, rest) => {
    const split = splitAtTotals({ from: at(from), to: at(to) }, at('10T12:00'));

    expect([split.stored && show(split.stored), split.rest.map(show)]).toEqual([stored, rest]);
  });
});
