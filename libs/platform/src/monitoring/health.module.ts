import { Controller, type DynamicModule, Get, Inject, Module } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { HealthCheckService, HealthIndicatorService, TerminusModule } from '@nestjs/terminus';
import { z } from 'zod';
import { AllowAnonymous } from '@app/security';
import { Unavailable } from '../errors/common.errors';
import { createZodDto } from '../input/dto.factory';
import { keptFor } from '../kept-for';
import { Operation } from '../openapi/operation.decorator';

const READINESS_CHECKS = Symbol('readiness checks');
/** Health checks are not rate limited, so their cost must not grow with their number. */
const ANSWER_KEPT_MS = 500;

/** By name, what a process cannot work without. */
export type ReadinessChecks = Record<string, () => Promise<boolean>>;

export class HealthDto extends createZodDto(
  z
    .object({
      status: z.enum(['ok']),
      details: z.object({}).catchall(z.object({ status: z.enum(['up']) })),
    })
    .meta({ id: 'Health', example: { status: 'ok', details: { signingKeys: { status: 'up' } } } }),
) {}

@Controller('health')
@ApiTags('Health')
@AllowAnonymous()
class HealthController {
  constructor(
    private readonly health: HealthCheckService,
    private readonly indicators: HealthIndicatorService,
    @Inject(READINESS_CHECKS) private readonly checks: () => ReadinessChecks,
  ) {}

  @Get('live')
  @Operation('Whether the process runs', { answers: { 200: HealthDto } })
  live(): HealthDto {
    return { status: 'ok', details: {} };
  }

  @Get('ready')
  @Operation('Whether requests can be served', { answers: { 200: HealthDto } })
  ready(): Promise<HealthDto> {
    return this.checkAll();
  }

  private readonly checkAll = keptFor(ANSWER_KEPT_MS, async (): Promise<HealthDto> => {
    const down: string[] = [];
    const indicators = Object.entries(this.checks()).map(([name, isUp]) => async () => {
      const indicator = this.indicators.check(name);
      if (await isUp()) return indicator.up();
      down.push(name);
      return indicator.down();
    });
    const { details } = await this.health.check(indicators).catch(() => {
      throw new Unavailable({ detail: `Not ready: ${down.sort().join(', ')}.` });
    });
    return { status: 'ok', details: details as HealthDto['details'] };
  });
}

@Module({})
export class HealthModule {
  static register(checks: () => ReadinessChecks): DynamicModule {
    return {
      module: HealthModule,
      imports: [TerminusModule.forRoot({ logger: false })],
      controllers: [HealthController],
      providers: [{ provide: READINESS_CHECKS, useValue: checks }],
    };
  }
}
