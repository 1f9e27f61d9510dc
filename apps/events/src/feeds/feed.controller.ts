import { Controller, Get, Query } from '@nestjs/common';
import { ApiExcludeController, ApiTags } from '@nestjs/swagger';
import { Operation } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { type FeedPage, FeedPageDto, FeedQuery, StaffFeedPageDto } from './feed.dto';
import { CursorExpired, FeedService } from './feed.service';

const feed = {
  description: 'Oldest first. Whoever follows `nextCursor` gets each event exactly once.',
  errors: [CursorExpired],
};

@Controller('api/v1')
@ApiTags('Events')
export class FeedController {
  constructor(private readonly feeds: FeedService) {}

  @Get('events')
  @Authorize(Policy.Customer)
  @Operation('Follow your own events', { answers: { 200: FeedPageDto }, ...feed })
  own(@CurrentUser() caller: Caller, @Query() query: FeedQuery): Promise<FeedPage> {
    return this.feeds.ofCustomer(caller, query);
  }

  @Get('admin/events')
  @Authorize(Policy.Support)
  @Operation('Follow all events', { answers: { 200: StaffFeedPageDto }, ...feed })
  all(@Query() query: FeedQuery): Promise<FeedPage> {
    return this.feeds.all(query);
  }
}

/** For a payment provider's adapter. */
@Controller('api/v1/internal/events')
@ApiExcludeController()
@Authorize(Policy.ServiceToService, { clients: ['payments-client'] })
export class InternalFeedController {
  constructor(private readonly feeds: FeedService) {}

  @Get()
  payments(@Query() query: FeedQuery): Promise<FeedPage> {
    return this.feeds.ofPayments(query);
  }
}
