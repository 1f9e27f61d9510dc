import { Body, Controller, Get, HttpCode, Post, Query } from '@nestjs/common';
import { ApiExcludeController, ApiTags } from '@nestjs/swagger';
import { FeedPlaceDto, type NextEvents } from '@app/contracts';
import { clientsThatMay, Operation, Polled } from '@app/platform';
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

@Controller('api/v1/internal/events')
@ApiExcludeController()
export class InternalFeedController {
  constructor(private readonly feeds: FeedService) {}

  /** For a payment provider's adapter. */
  @Get()
  @Authorize(Policy.ServiceToService, { clients: ['payments-client', ...clientsThatMay('payments')] })
  payments(@Query() query: FeedQuery): Promise<FeedPage> {
    return this.feeds.ofPayments(query);
  }

  @Post('pages')
  @HttpCode(200)
  @Polled()
  @Authorize(Policy.ServiceToService, { clients: ['customer-client'] })
  next(@Body() place: FeedPlaceDto): Promise<NextEvents> {
    return this.feeds.next(place);
  }

  @Get('all')
  @Authorize(Policy.ServiceToService, { clients: clientsThatMay('events.read') })
  all(@Query() query: FeedQuery): Promise<FeedPage> {
    return this.feeds.all(query);
  }
}
