import { Controller, Get, Res, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { NotFound, Operation, RateLimited } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import {} from '../customer.errors';
import { CustomerExportDto } from './export.dto';
import { ExportService } from './export.service';

@Controller('api/v1/customers/me/export')
@ApiTags('Customers')
@Authorize(Policy.Customer)
export class ExportController {
  constructor(private readonly exports: ExportService) {}

  @Get()
  @Operation('Download your own data', {
    answers: { 200: CustomerExportDto },
    errors: [NotFound],
  })
  async own(
    @CurrentUser() caller: Caller,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StreamableFile> {
    const seconds = await this.exports.secondsToWait(caller);
    if (seconds === 0) return this.exports.export(caller);
    reply.header('retry-after', seconds);
    throw new RateLimited({ detail: 'Too many exports. Wait for the seconds in Retry-After.' });
  }
}
