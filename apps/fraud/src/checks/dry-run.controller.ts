import { Body, Controller, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { NotFound, Operation } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import { DryRunDto, JudgementDto } from './dry-run.dto';
import { DryRunService } from './dry-run.service';

@Controller('api/v1/frauds/checks')
@ApiTags('Fraud (staff)')
@Authorize(Policy.Support)
export class DryRunController {
  constructor(private readonly dryRun: DryRunService) {}

  @Post()
  @Operation('Ask what verdict a transfer would get', { answers: { 200: JudgementDto }, errors: [NotFound] })
  judge(@Body() transfer: DryRunDto): Promise<JudgementDto> {
    return this.dryRun.judge(transfer);
  }
}
