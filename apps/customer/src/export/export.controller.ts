import { Controller, Get, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { NotFound, Operation } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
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
  own(@CurrentUser() caller: Caller): Promise<StreamableFile> {
    return this.exports.export(caller);
  }
}
