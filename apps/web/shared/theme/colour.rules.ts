export type Shades = [string, string, string, string, string, string, string, string, string, string];

const WHITE = '#ffffff';
const BLACK = '#000000';

/** The lightest surface of the dark theme. */
export const DARK_SURFACE = '#272c35';

/** Above WCAG's 4.5, so that text can also be read on a tinted or hovered surface. */
const CONTRAST = 5.5;

const channels = (colour: string): number[] => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

export function mix(colour: string, other: string, share: number): string {
  const others = channels(other);
  const mixed = channels(colour).map((each, at) => Math.round(each + ((others[at] ?? 0) - each) * share));
  return `#${mixed.map((each) => each.toString(16).padStart(2, '0')).join('')}`;
}

function luminance(colour: string): number {
  const [red = 0, green = 0, blue = 0] = channels(colour)
    .map((each) => each / 255)
    .map((each) => (each <= 0.04045 ? each / 12.92 : ((each + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** As WCAG defines it: from 1 to 21. */
export function contrast(one: string, other: string): number {
  const both = [luminance(one) + 0.05, luminance(other) + 0.05];
  return Math.max(...both) / Math.min(...both);
}

function readableOn(surface: string, colour: string, towards: string): string {
  const steps = Array.from({ length: 50 }, (_, step) => mix(colour, towards, step / 50));
  return steps.find((each) => contrast(each, surface) >= CONTRAST) ?? towards;
}

/** Mantine's ten shades of any `#rrggbb`. Shade 6 can be read on white and white on it, and shade 4 on dark. */
export function shadesOf(colour: string): Shades {
  const dark = readableOn(WHITE, colour, BLACK);
  const light = readableOn(DARK_SURFACE, colour, WHITE);
  return [
    mix(light, WHITE, 0.92),
    mix(light, WHITE, 0.82),
    mix(light, WHITE, 0.62),
    mix(light, WHITE, 0.32),
    light,
    mix(light, dark, 0.5),
    dark,
    mix(dark, BLACK, 0.14),
    mix(dark, BLACK, 0.26),
    mix(dark, BLACK, 0.38),
  ];
}
