import { Body, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Operation, RateLimited } from '@app/platform';
import { type Caller, CurrentUser } from '@app/security';
import { FAILURES, ReceiverNotFound, SelfTransfer } from '../transaction.errors';
import { ForCustomers } from '../transaction.routes';
import { QuoteDto, QuoteRequestDto } from './quote.dto';
import { QuoteService } from './quote.service';

@ForCustomers()
export class QuoteController {
  constructor(private readonly quotes: QuoteService) {}

  @Post('quote')
  @Operation('See whom you are about to pay, and what it costs', {
    answers: { 200: QuoteDto },
    errors: [ReceiverNotFound, SelfTransfer, FAILURES.wallet_not_found],
    description: 'It records and promises nothing. Send its `fee` as `maxFee` to pay no more.',
  })
  async quote(
    @CurrentUser() caller: Caller,
    @Body() input: QuoteRequestDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<QuoteDto> {
    const seconds = await this.quotes.secondsToWait(caller);
    if (seconds === 0) return this.quotes.quote(caller, input);
    reply.header('retry-after', seconds);
    throw new RateLimited({ detail: 'Too many quotes. Wait for the seconds in Retry-After.' });
  }
}
