import { Body, Controller, Delete, Get, Param, Patch, Post, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { ChangedMeanwhile, IdParam, Operation } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import {
  WebhookChangeDto,
  WebhookCreationDto,
  WebhookDto,
  WebhookPageDto,
  WebhooksQuery,
  WebhookWithSecretDto,
} from './webhook.dto';
import { TooManyWebhooks } from './webhook.errors';
import { WebhookService } from './webhook.service';

@Controller('api/v1/admin/webhooks')
@ApiTags('Webhooks')
@Authorize(Policy.Admin)
export class WebhookController {
  constructor(private readonly webhooks: WebhookService) {}

  @Post()
  @Operation('Have events sent to a URL, from now on', {
    description: 'Each is a POST whose body is one `StaffFeedEvent`, signed as Standard Webhooks describes.',
    answers: { 201: WebhookWithSecretDto },
    errors: [TooManyWebhooks],
  })
  async create(
    @Body() input: WebhookCreationDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<WebhookWithSecretDto> {
    const webhook = await this.webhooks.create(input);
    reply.header('location', `/api/v1/admin/webhooks/${webhook.id}`);
    return webhook;
  }

  @Get()
  @Operation('List webhooks, inactive ones too', { answers: { 200: WebhookPageDto } })
  list(@Query() query: WebhooksQuery): Promise<WebhookPageDto> {
    return this.webhooks.list(query);
  }

  @Get(':id')
  @Operation('Read a webhook', { answers: { 200: WebhookDto } })
  get(@Param() { id }: IdParam): Promise<WebhookDto> {
    return this.webhooks.get(id);
  }

  @Patch(':id')
  @Operation('Change, pause or resume a webhook', {
    description: 'One that is made active again gets the events that it has missed.',
    answers: { 200: WebhookDto },
    errors: [ChangedMeanwhile],
  })
  change(@Param() { id }: IdParam, @Body() change: WebhookChangeDto): Promise<WebhookDto> {
    return this.webhooks.change(id, change);
  }

  @Delete(':id')
  @Operation('Delete a webhook', { answers: { 204: null } })
  delete(@Param() { id }: IdParam): Promise<void> {
    return this.webhooks.delete(id);
  }

  @Post(':id/rotate-secret')
  @Operation('Give a webhook a new secret', {
    description: 'For a day, deliveries are signed with the secret before it too.',
    answers: { 200: WebhookWithSecretDto },
  })
  rotateSecret(@Param() { id }: IdParam): Promise<WebhookWithSecretDto> {
    return this.webhooks.rotateSecret(id);
  }
}
