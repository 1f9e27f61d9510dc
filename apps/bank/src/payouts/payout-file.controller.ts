import { Body, Controller, Get, Param, Post, Query, Res, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { IdParam, NotFound, Operation } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { AccountNotActive, NoPayouts } from '../bank.errors';
import { PayoutFileCreationDto, PayoutFileDto, PayoutFilePageDto, PayoutFilesQuery } from './payout-file.dto';
import { PayoutFileService } from './payout-file.service';

@Controller('api/v1/admin/bank/payout-files')
@ApiTags('Bank (staff)')
export class PayoutFileController {
  constructor(private readonly files: PayoutFileService) {}

  @Post()
  @Authorize(Policy.Officer)
  @Operation('Claim the waiting withdrawals, up to 1,000, for one pain.001 file', {
    description: 'After a time-out, look at the list: the file may have been made.',
    answers: { 201: PayoutFileDto },
    errors: [NotFound, NoPayouts, AccountNotActive],
  })
  async create(
    @Body() { accountId }: PayoutFileCreationDto,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<PayoutFileDto> {
    const file = await this.files.create(accountId);
    reply.header('location', `/api/v1/admin/bank/payout-files/${file.id}`);
    return file;
  }

  @Get()
  @Authorize(Policy.Support)
  @Operation('List payout files', { answers: { 200: PayoutFilePageDto } })
  list(@Query() query: PayoutFilesQuery): Promise<PayoutFilePageDto> {
    return this.files.list(query);
  }

  @Get(':id')
  @Authorize(Policy.Support)
  @Operation('Read a payout file', { answers: { 200: PayoutFileDto } })
  get(@Param() { id }: IdParam): Promise<PayoutFileDto> {
    return this.files.get(id);
  }

  @Get(':id/file')
  @Authorize(Policy.Officer)
  @Operation('Download a payout file: the same bytes every time', {
    description: 'From then on, failing one of its withdrawals needs two officers.',
    answers: { 200: null },
    asText: { type: 'text/xml', example: '<Document/>' },
    errors: [NoPayouts],
  })
  file(@CurrentUser() caller: Caller, @Param() { id }: IdParam): Promise<StreamableFile> {
    return this.files.download(caller, id);
  }
}
