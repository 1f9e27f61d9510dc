import { Controller, ForbiddenException, Get, Injectable, Module, UseGuards } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AuthGuard, PassportStrategy } from '@nestjs/passport';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { passportJwtSecret } from 'jwks-rsa';
import { ExtractJwt, Strategy } from 'passport-jwt';
import { serve } from './server.process';

const issuer = `${process.env.Keycloak__BaseUrl ?? ''}/realms/wallet-realm`;

/** The baseline: passport-jwt with `passportJwtSecret`, as Nest applications usually check tokens. */
@Injectable()
class JwtStrategy extends PassportStrategy(Strategy) {
  constructor() {
    super({
      jwtFromRequest: ExtractJwt.fromAuthHeaderAsBearerToken(),
      secretOrKeyProvider: passportJwtSecret({
        cache: true,
        rateLimit: true,
        jwksUri: `${issuer}/protocol/openid-connect/certs`,
      }),
      issuer,
      audience: 'wallet-api',
      algorithms: ['RS256'],
    });
  }

  validate(claims: { realm_access: { roles: string[] } }): object {
    if (!claims.realm_access.roles.includes('wf-customer')) throw new ForbiddenException();
    return claims;
  }
}

@Controller()
class BenchController {
  @Get('guarded')
  @UseGuards(AuthGuard('jwt'))
  guarded(): object {
    return { ok: true };
  }

  @Get('bare')
  bare(): object {
    return { ok: true };
  }
}

@Module({ controllers: [BenchController], providers: [JwtStrategy] })
class RecipeModule {}

serve(async (port, host) => {
  const app = await NestFactory.create(RecipeModule, new FastifyAdapter(), { logger: ['error', 'warn'] });
  await app.listen(port, host);
});
