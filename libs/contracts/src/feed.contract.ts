import { z } from 'zod';
import { createZodDto } from '@app/platform';
import type { WalletEvent } from './event.schema';
import { ServiceClient } from './service.client';

const place = z.object({
  /** The last event that the reader has had. */
  afterId: z.guid().nullable(),
  /** Earlier events are passed over. */
  fromMs: z.int().min(0).max(8e15),
});
export type FeedPlace = z.output<typeof place>;
export class FeedPlaceDto extends createZodDto(place) {}

export interface NextEvents {
  events: WalletEvent[];
  /** The feed does not have `afterId`: it has been pruned, or restored from a backup. */
  isPlaceLost: boolean;
}

/** Only there while events are on. */
export abstract class FeedContract {
  /** A page of the staff's feed. */
  abstract next(from: FeedPlace): Promise<NextEvents>;
}

export class FeedClient extends ServiceClient implements FeedContract {
  next(from: FeedPlace): Promise<NextEvents> {
    return this.call('events/pages', from);
  }
}
