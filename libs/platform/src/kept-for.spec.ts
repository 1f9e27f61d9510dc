import { keptFor } from './kept-for';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

describe('a kept result', () => {
  it('is shared during its run, however long, and for its time after that', async () => {
    let runs = 0;
    const read = keptFor(1_000, async () => ++runs);
    const first = read();
    jest.advanceTimersByTime(5_000);
    expect(await Promise.all([first, read()])).toEqual([1, 1]);
    jest.advanceTimersByTime(999);
    expect(await read()).toBe(1);
    jest.advanceTimersByTime(1);
    expect(await read()).toBe(2);
  });

  it('may be a failure, which is kept no longer', async () => {
    const read = keptFor(1_000, jest.fn().mockRejectedValueOnce(new Error('down')).mockResolvedValue('up'));
    await expect(read()).rejects.toThrow('down');
    await expect(read()).rejects.toThrow('down');
    jest.advanceTimersByTime(1_000);
    expect(await read()).toBe('up');
  });

  it('does not come back for good after work that throws at once', async () => {
    const work = jest.fn().mockResolvedValueOnce('old');
    const read = keptFor(0, work);
    await read();
    work.mockResolvedValue('new').mockImplementationOnce(() => {
      throw new Error('bug');
    });
    expect(read).toThrow('bug');
    expect(await read()).toBe('new');
  });
});
