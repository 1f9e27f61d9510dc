import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { IdParam, Operation } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import { WebhookDto } from '../webhooks/webhook.dto';
import { WebhookInactive } from '../webhooks/webhook.errors';
import {
  AttemptDto,
  DeliveriesQuery,
  DeliveryDto,
  DeliveryPageDto,
  DeliveryParams,
  ReplayDto,
} from './delivery.dto';
import { DeliveryService } from './delivery.service';

@Controller('api/v1/admin/webhooks/:id')
@ApiTags('Webhooks')
@Authorize(Policy.Admin)
export class DeliveryController {
  constructor(private readonly deliveries: DeliveryService) {}

  @Get('deliveries')
  @Operation("List a webhook's deliveries, newest first", { answers: { 200: DeliveryPageDto } })
  list(@Param() { id }: IdParam, @Query() query: DeliveriesQuery): Promise<DeliveryPageDto> {
    return this.deliveries.list(id, query);
  }

  @Post('deliveries/:deliveryId/retry')
  @Operation('Send one delivery again', {
    answers: { 202: DeliveryDto },
    exampleChanges: { 202: { status: 'Pending', nextAttemptAt: '2026-01-31T10:00:00.000Z' } },
    errors: [WebhookInactive],
  })
  retry(@Param() { id, deliveryId }: DeliveryParams): Promise<DeliveryDto> {
    return this.deliveries.retry(id, deliveryId);
  }

  @Post('replay')
  @Operation('Send all events since a time again', {
    description: 'Also those from before the webhook was made. New events wait until it has caught up.',
    answers: { 202: WebhookDto },
    errors: [WebhookInactive],
  })
  replay(@Param() { id }: IdParam, @Body() { from }: ReplayDto): Promise<WebhookDto> {
    return this.deliveries.replay(id, from);
  }

  @Post('test')
  @Operation('Send a signed test event, and see what comes of it', {
    description: 'Its `type` is `webhook.test`, and its `data` is `{webhookId}`.',
    answers: { 200: AttemptDto },
  })
  test(@Param() { id }: IdParam): Promise<AttemptDto> {
    return this.deliveries.test(id);
  }
}
