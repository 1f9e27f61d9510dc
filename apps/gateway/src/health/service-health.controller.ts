import { Controller, Get, Inject, Param } from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import {
  HealthDto,
  type Host,
  keptFor,
  Operation,
  orNotFound,
  type ReadinessChecks,
  SERVICE_NAMES,
  Unavailable,
} from '@app/platform';
import { AllowAnonymous } from '@app/security';
import type { UpstreamAgent } from '../routing/upstream.agent';

export const SERVICE_CHECKS = Symbol('service checks');

const ANSWER_WITHIN_MS = 2_000;
const ANSWER_KEPT_MS = 500;

/** Whether each service is ready, wherever it runs. */
export function serviceChecks(host: Host, agent: UpstreamAgent): ReadinessChecks {
  const checks: ReadinessChecks = {};
  for (const name of host.enabled) {
    checks[name] = keptFor(ANSWER_KEPT_MS, async () =>
      host.hosts(name)
        ? host.isReady(name)
        : (await agent.read(`${host.urlOf(name)}/health/ready`, ANSWER_WITHIN_MS)) !== undefined,
    );
  }
  return checks;
}

@Controller('health')
@ApiTags('Health')
@AllowAnonymous()
export class ServiceHealthController {
  constructor(@Inject(SERVICE_CHECKS) private readonly checks: ReadinessChecks) {}

  @Get(':service')
  @ApiParam({ name: 'service', enum: SERVICE_NAMES })
  @Operation('Whether one service is ready', { answers: { 200: HealthDto } })
  async ready(@Param('service') name: string): Promise<HealthDto> {
    const isUp = orNotFound(Object.hasOwn(this.checks, name) ? this.checks[name] : undefined);
    if (!(await isUp())) throw new Unavailable({ detail: `Not ready: ${name}.` });
    return { status: 'ok', details: { [name]: { status: 'up' } } };
  }
}
