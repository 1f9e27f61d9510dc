import { Body, Controller, Get, HttpCode, Post, Query, type Type } from '@nestjs/common';
import { ApiExcludeController, ApiTags } from '@nestjs/swagger';
import { Authorize, Policy } from '@app/security';
import { Operation } from '../openapi/operation.decorator';
import { type ServiceName, SERVICES } from '../service.table';
import { AuditCallerDto, AuditPageDto, AuditQuery, CallerIdDto, CallerQuery } from './audit.dto';
import { AuditTrail } from './audit.trail';

/** Serves a module's audit trail at `/api/v1/admin/<area>/audit`. */
export function auditController(area: string): Type {
  @Controller(`api/v1/admin/${area}/audit`)
  @ApiTags('Audit')
  class AuditController {
    constructor(private readonly trail: AuditTrail) {}

    @Get()
    @Authorize(Policy.Admin)
    @Operation(`Read the audit trail of ${area}`, { answers: { 200: AuditPageDto } })
    list(@Query() query: AuditQuery): Promise<AuditPageDto> {
      return this.trail.list(query);
    }

    @Get('caller')
    @Authorize(Policy.Support)
    @Operation(`Name a login that has acted on ${area}`, { answers: { 200: AuditCallerDto } })
    async caller(@Query() { callerId }: CallerQuery): Promise<AuditCallerDto> {
      return { name: await this.trail.nameOf(callerId) };
    }
  }
  // The name makes each area's operation id unique.
  const name = `${area.charAt(0).toUpperCase()}${area.slice(1)}AuditController`;
  return Object.defineProperty(AuditController, 'name', { value: name });
}

/** Serves a module's `AuditContract` to the customer module. */
export function internalAuditController(name: ServiceName): Type {
  @Controller(`api/v1/internal/${SERVICES[name].prefixes[0]}/audit`)
  @ApiExcludeController()
  @Authorize(Policy.ServiceToService, { clients: ['customer-client'] })
  class InternalAuditController {
    constructor(private readonly trail: AuditTrail) {}

    @Post('forget-name')
    @HttpCode(204)
    forgetName(@Body() { callerId }: CallerIdDto): Promise<void> {
      return this.trail.forgetName(callerId);
    }
  }
  return InternalAuditController;
}
