import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Operation } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import { ReconciliationDto } from './reconciliation.dto';
import { ReconciliationService } from './reconciliation.service';

@Controller('api/v1/admin/wallets/reconciliation')
@ApiTags('Wallets (staff)')
@Authorize(Policy.Officer)
export class ReconciliationController {
  constructor(private readonly reconciliation: ReconciliationService) {}

  @Get()
  @Operation('Check the whole ledger', { answers: { 200: ReconciliationDto } })
  reconcile(): Promise<ReconciliationDto> {
    return this.reconciliation.reconcile();
  }
}
