import type { IncomingHttpHeaders } from 'node:http';
import { defineError } from '@app/platform';
import { isRead } from '../routing/route.table';

export const CrossSiteRequest = defineError(
  'cross_site_request',
  'forbidden',
  "Only the application's own pages may call this path. Other programs call /api with a token.",
);

/**
 * Another site cannot add a header of its own choice without asking by CORS, which never allows these paths.
 * A write must also name the application's origin, which no page can fake.
 */
export function crossSiteRefusal(
  method: string,
  headers: IncomingHttpHeaders,
  origin: string,
): Error | undefined {
  if (!headers['x-requested-with'])
    return new CrossSiteRequest({
      detail: `${CrossSiteRequest.detail} The header X-Requested-With is missing.`,
    });
  if (headers.origin === origin || (headers.origin === undefined && isRead(method))) return undefined;
  return new CrossSiteRequest({ detail: `${CrossSiteRequest.detail} The header Origin must be ${origin}.` });
}
