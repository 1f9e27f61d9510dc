import { createTheme, type CSSVariablesResolver } from '@mantine/core';
import { t } from '../words/message.list';
import { brand } from './brand.views';
import { DARK_SURFACE, mix, shadesOf } from './colour.rules';

const DARK_BODY = '#181b21';

/** Mantine's own shades of these are too pale for text. */
const COLOURS = Object.entries({
  brand: brand.colour,
  red: '#e5383b',
  green: '#1a9e5c',
  yellow: '#e8a010',
  orange: '#f0701a',
  blue: '#2680eb',
  teal: '#12a594',
}).map(([name, colour]) => [name, shadesOf(colour)] as const);

export const theme = createTheme({
  primaryColor: 'brand',
  primaryShade: 6,
  black: '#14181f',
  colors: {
    ...Object.fromEntries(COLOURS),
    // prettier-ignore
    dark: ['#e6e8ec', '#c3c8d1', '#a3aab7', '#7d8594', '#3a414d', DARK_SURFACE, '#20242c', DARK_BODY, '#111318', '#0b0d10'],
  },
  fontFamily: 'system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif',
  headings: { fontWeight: '700' },
  defaultRadius: 'md',
  cursorType: 'pointer',
  respectReducedMotion: true,
  components: {
    Badge: { defaultProps: { variant: 'light', tt: 'none', fw: 600, fz: 'xs', lts: 0, miw: 'max-content' } },
    Modal: { defaultProps: { centered: true, closeButtonProps: { 'aria-label': t('common.close') } } },
  },
});

/** `--page-background` is what cards, which have the body's colour, lie on. */
export const cssVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--page-background': '#f5f6f8',
    '--hairline': '#e4e7ec',
    '--mantine-color-dimmed': '#5b6472',
    '--mantine-color-placeholder': '#6b7380',
    '--mantine-color-gray-text': '#5b6472',
    '--mantine-color-gray-light': '#e7eaef',
    '--mantine-color-gray-light-hover': '#dde1e7',
  },
  dark: {
    '--page-background': '#111318',
    '--hairline': '#2b303a',
    '--mantine-color-placeholder': '#949ca9',
    '--mantine-color-error': 'var(--mantine-color-red-4)',
    '--mantine-color-gray-light': DARK_SURFACE,
    '--mantine-color-gray-light-hover': '#3a414d',
    ...Object.fromEntries<string>(
      COLOURS.flatMap(([name, shades]) => [
        [`--mantine-color-${name}-light`, mix(DARK_BODY, shades[4], 0.16)],
        [`--mantine-color-${name}-light-hover`, mix(DARK_BODY, shades[4], 0.24)],
        [`--mantine-color-${name}-light-color`, shades[3]],
        [`--mantine-color-${name}-outline`, shades[4]],
      ]),
    ),
  },
});
