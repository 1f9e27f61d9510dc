import { Controller, Get, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { AllowAnonymous, Authorize, Policy, SecurityModule } from '@app/security';
import { serve } from './server.process';

@Controller()
class BenchController {
  @Get('guarded')
  @Authorize(Policy.Customer)
  guarded(): object {
    return { ok: true };
  }

  @Get('anonymous')
  @AllowAnonymous()
  anonymous(): object {
    return { ok: true };
  }
}

@Module({ imports: [SecurityModule.forRoot({ service: 'benchmark' })], controllers: [BenchController] })
class GuardedModule {}

serve(async (port, host) => {
  const app = await NestFactory.create(GuardedModule, new FastifyAdapter(), { logger: ['error', 'warn'] });
  await app.listen(port, host);
});
