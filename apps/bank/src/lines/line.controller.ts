import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { IdParam, Operation, OwnAccount, ReasonDto } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import {
  AlreadyInBooks,
  BookingRefused,
  LineNotOpen,
  NotACandidate,
  NotMatched,
  SumDiffers,
} from '../bank.errors';
import {
  BankLineDto,
  BankLinePageDto,
  BankMovementPageDto,
  CandidatesQuery,
  LineBookingDto,
  LineMatchDto,
  LinesQuery,
} from './line.dto';
import { LineReader } from './line.reader';
import { LineService } from './line.service';

const acted = {
  answers: { 200: BankLineDto, 202: BankLineDto },
  description: '202: its transaction has not ended, and may wait for a second officer.',
};

function answer(reply: FastifyReply, line: BankLineDto): BankLineDto {
  if (line.isBusy) reply.status(202);
  return line;
}

@Controller('api/v1/admin/bank')
@ApiTags('Bank (staff)')
export class BankLineController {
  constructor(
    private readonly reader: LineReader,
    private readonly lines: LineService,
  ) {}

  @Get('lines')
  @Authorize(Policy.Support)
  @Operation('List the lines of statements', { answers: { 200: BankLinePageDto } })
  list(@Query() query: LinesQuery): Promise<BankLinePageDto> {
    return this.reader.list(query);
  }

  @Get('lines/:id')
  @Authorize(Policy.Support)
  @Operation('Read a line', { answers: { 200: BankLineDto } })
  get(@Param() { id }: IdParam): Promise<BankLineDto> {
    return this.reader.get(id);
  }

  @Get('candidates')
  @Authorize(Policy.Support)
  @Operation('List the transactions against Settlement that have no line', {
    answers: { 200: BankMovementPageDto },
  })
  candidates(@Query() query: CandidatesQuery): Promise<BankMovementPageDto> {
    return this.reader.candidates(query);
  }

  @Post('lines/:id/match')
  @Authorize(Policy.Officer)
  @Operation('Match an open line to what is there', {
    ...acted,
    errors: [LineNotOpen, NotACandidate, SumDiffers, BookingRefused, OwnAccount],
  })
  async match(
    @Param() { id }: IdParam,
    @Body() input: LineMatchDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<BankLineDto> {
    await this.lines.match(id, input);
    return answer(reply, await this.reader.get(id));
  }

  @Post('lines/:id/unmatch')
  @Authorize(Policy.Officer)
  @Operation("Undo a line's match, and reverse the own funds that it booked", {
    ...acted,
    errors: [NotMatched, LineNotOpen, BookingRefused],
  })
  async unmatch(
    @Param() { id }: IdParam,
    @Body() { reason }: ReasonDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<BankLineDto> {
    await this.lines.unmatch(id, reason);
    return answer(reply, await this.reader.get(id));
  }

  @Post('lines/:id/book')
  @Authorize(Policy.Officer)
  @Operation("Book an open line's rest as a new transaction", {
    ...acted,
    errors: [LineNotOpen, AlreadyInBooks, BookingRefused, OwnAccount],
  })
  async book(
    @Param() { id }: IdParam,
    @Body() input: LineBookingDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<BankLineDto> {
    await this.lines.book(id, input);
    return answer(reply, await this.reader.get(id));
  }
}
