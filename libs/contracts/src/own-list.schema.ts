import { z } from 'zod';
import { field, type Page } from '@app/platform';
import { identityId } from './customer.contract';

/** Asks for one page of a list, as the customer with this login would be shown it. */
export const ownList = z.object({ identityId, cursor: field.text().optional() });

export type OwnPage = Page<{ id: string }>;
