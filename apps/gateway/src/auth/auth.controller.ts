import { Body, Controller, Post, Res } from '@nestjs/common';
import { ApiBody, ApiExcludeController, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { DomainError, exchangeOf, Operation, parseInput } from '@app/platform';
import { AllowAnonymous, Authorize, type Caller, CurrentUser } from '@app/security';
import { fromFormOrJson, LoginDto, LogoutDto, OAuthErrorDto, TokensDto } from './auth.dto';
import { FAILED_LOGIN } from './keycloak-refusal.rules';
import { SessionService, UnsupportedGrant } from './session.service';

/** A login's 400 has two forms, and a generated or an OAuth client reads either by its `error`. */
function asOAuthErrorToo(thrown: unknown): never {
  if (!(thrown instanceof DomainError) || thrown.kind !== 'invalid') throw thrown;
  const { code, kind, message, members } = thrown;
  const error = code === UnsupportedGrant.code ? code : 'invalid_request';
  throw new DomainError(code, kind, message, { members: { ...members, error } });
}

@Controller('api/v1/auth')
@ApiTags('Auth')
export class AuthController {
  constructor(private readonly sessions: SessionService) {}

  @Post('login')
  @AllowAnonymous()
  @ApiBody({ type: LoginDto })
  @Operation('Sign in, or refresh a token', {
    answers: { 200: TokensDto, 400: OAuthErrorDto, 401: OAuthErrorDto },
    errors: [UnsupportedGrant],
    description:
      "The same fields are also taken as a form. The answer is Keycloak's: a wrong password, or a wrong or missing code, is `invalid_grant`.",
  })
  async logIn(@Body() body: unknown, @Res({ passthrough: true }) reply: FastifyReply): Promise<string> {
    const { status, json } = await this.sessions.logIn(fromFormOrJson(body)).catch(asOAuthErrorToo);
    if (status !== 200) exchangeOf(reply.request).refusal = FAILED_LOGIN;
    reply.status(status).type('application/json');
    return json;
  }

  @Post('logout')
  @Authorize()
  @ApiBody({ type: LogoutDto })
  @Operation('End your session, and with it its tokens', { answers: { 204: null } })
  logOut(@CurrentUser() caller: Caller, @Body() body: unknown): Promise<void> {
    return this.sessions.logOut(caller, parseInput(LogoutDto.schema, fromFormOrJson(body)));
  }
}

/** Signing in does not depend on the API's version. */
@Controller('api/v:version(^\\d+)/auth')
@ApiExcludeController()
export class AnyVersionAuthController extends AuthController {}
