import { Body, Post } from '@nestjs/common';
import { Operation } from '@app/platform';
import { type Caller, CurrentUser } from '@app/security';
import { FAILURES, ReceiverNotFound, SelfTransfer } from '../../engine/transaction.errors';
import { ForCustomers } from '../../engine/transaction.routes';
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
  quote(@CurrentUser() caller: Caller, @Body() input: QuoteRequestDto): Promise<QuoteDto> {
    return this.quotes.quote(caller, input);
  }
}
