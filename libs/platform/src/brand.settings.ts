import { existsSync } from 'node:fs';
import { setting } from '@app/security';

export const USUAL_NAME = 'Wallet';
export const USUAL_COLOUR = '#3b5bdb';

/** The `Web` settings that the gateway's pages, the mails and Keycloak's pages share. */
export const brandSettings = {
  Name: setting.text.max(40, 'must have at most 40 characters'),
  // In a .env file, a # starts a comment.
  Colour: setting.text
    .regex(/^#?[\da-f]{6}$/i, 'must be six hexadecimal digits, such as 3b5bdb')
    .transform((colour) => `#${colour.slice(-6).toLowerCase()}`),
  MessagesDir: setting.text.refine(existsSync, 'names no folder that exists'),
  LogoFile: setting.text
    .regex(/\.(?:svg|png|webp|jpe?g)$/i, 'must be an SVG, PNG, WebP or JPEG file')
    .refine(existsSync, 'names no file that exists'),
};
