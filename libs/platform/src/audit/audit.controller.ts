import { Controller, Get, Query, type Type } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Authorize, Policy } from '@app/security';
import { Operation } from '../openapi/operation.decorator';
import { AuditPageDto, AuditQuery } from './audit.dto';
import { AuditTrail } from './audit.trail';

/** Serves a module's audit trail at `/api/v1/admin/<area>/audit`. */
export function auditController(area: string): Type {
  @Controller(`api/v1/admin/${area}/audit`)
  @ApiTags('Audit')
  @Authorize(Policy.Admin)
  class AuditController {
    constructor(private readonly trail: AuditTrail) {}

    @Get()
    @Operation(`Read the audit trail of ${area}`, { answers: { 200: AuditPageDto } })
    list(@Query() query: AuditQuery): Promise<AuditPageDto> {
      return this.trail.list(query);
    }
  }
  // The name makes each area's operation id unique.
  const name = `${area.charAt(0).toUpperCase()}${area.slice(1)}AuditController`;
  return Object.defineProperty(AuditController, 'name', { value: name });
}
