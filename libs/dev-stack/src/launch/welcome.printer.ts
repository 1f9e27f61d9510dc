import type { FlatSettings } from '@app/security';
import type { SeededLogin } from './seeder';
import { servedWebApps } from './web.defaults';

const LABELS = { console: 'Console:   ', app: 'App:       ' };

const NOT_SEEDED =
  'No logins were seeded. To have them made in your Keycloak, set Dev__KeycloakAdminPassword.';

export function mailLine(pageUrl: string): string {
  return `Mail:       ${pageUrl} (caught, and never delivered)`;
}

export function printWelcome(
  gatewayUrl: string,
  settings: FlatSettings,
  logins: SeededLogin[] | undefined,
  password: string,
  moreAddresses: string[] = [],
): void {
  const loginLines = logins
    ? [
        `Development logins, all with the password ${password}`,
        ...logins.map(({ email, note }) => `  ${email.padEnd(23)}${note}`),
      ]
    : [NOT_SEEDED];
  const lines = [
    'Wallet Framework is ready.',
    ...servedWebApps(settings).map(
      ({ name, originKey }) =>
        `${LABELS[name]} ${new URL(`/${name}`, settings[originKey] ?? gatewayUrl).href}`,
    ),
    `Swagger UI: ${gatewayUrl}/docs`,
    ...moreAddresses,
    '',
    ...loginLines,
    '',
    'Ctrl-C stops it.',
  ];
  console.log(`\n${lines.join('\n')}\n`);
}
