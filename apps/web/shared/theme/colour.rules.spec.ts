import { contrast, DARK_SURFACE, shadesOf } from './colour.rules';

describe("a brand's colour", () => {
  it.each(['#ffffff', '#000000', '#ffff00', '#0000ff', '#9fe870', '#808080', '#FF0000'])(
    '%s gives buttons, links and tints that can be read in both themes',
    (colour) => {
      const shades = shadesOf(colour);

      const pairs = [
        [shades[6], '#ffffff'],
        [shades[9], shades[1]],
        [shades[4], DARK_SURFACE],
      ];
      for (const [one, other] of pairs) expect(contrast(one, other)).toBeGreaterThanOrEqual(4.5);
    },
  );

  it('is kept as it is if white can be read on it', () => {
    expect(shadesOf('#1d4ed8')[6]).toBe('#1d4ed8');
  });
});
