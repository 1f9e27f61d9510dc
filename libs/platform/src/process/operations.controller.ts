import { Body, Controller, Get, Header, HttpCode, Inject, Logger, Post } from '@nestjs/common';
import { ApiExcludeController, type OpenAPIObject } from '@nestjs/swagger';
import axios from 'axios';
import { register } from 'prom-client';
import { AllowAnonymous, LogoutTokenVerifier, messageOf, RevocationList } from '@app/security';
import { invalidField } from '../errors/common.errors';
import { BACK_CHANNEL_PATH } from '../service.table';
import { Host } from './host';

export const OPEN_API = Symbol('OpenAPI document');

const RELAY_WITHIN_MS = 1_000;

/** What every private listener serves beside its modules' routes. The gateway forwards none of it. */
@Controller()
@ApiExcludeController()
@AllowAnonymous()
export class OperationsController {
  private readonly logger = new Logger(OperationsController.name);

  constructor(
    private readonly host: Host,
    private readonly logoutTokens: LogoutTokenVerifier,
    private readonly revocations: RevocationList,
    @Inject(OPEN_API) private readonly document: () => OpenAPIObject,
  ) {}

  @Get('metrics')
  @Header('content-type', register.contentType)
  metrics(): Promise<string> {
    return register.metrics();
  }

  /** The gateway merges these into one document. */
  @Get('openapi.json')
  openApi(): OpenAPIObject {
    return this.document();
  }

  /** Keycloak posts here when a session ends, also for an operator's own app. The token's signature is the credential. */
  @Post(BACK_CHANNEL_PATH)
  @HttpCode(200)
  @Header('cache-control', 'no-store')
  async backChannelLogout(@Body() form: unknown): Promise<void> {
    const token = form instanceof URLSearchParams ? form.get('logout_token') : null;
    if (!token) throw invalidField('logout_token', 'required', 'is required, as a form field');
    this.revocations.revoke(await this.logoutTokens.verifyForAnyClient(token));
    if (this.host.hasGateway) await this.relay(token);
  }

  /** Redis reaches every replica. This reaches each service where there is no Redis, or while it is down. */
  private async relay(token: string): Promise<void> {
    const form = new URLSearchParams({ logout_token: token });
    const options = { timeout: RELAY_WITHIN_MS, maxRedirects: 0, proxy: false } as const;
    await Promise.all(
      this.host.remoteServices.map((name) =>
        axios.post(this.host.urlOf(name) + BACK_CHANNEL_PATH, form, options).catch((error: unknown) => {
          this.logger.warn(`A logout was not relayed to ${name}: ${messageOf(error)}`);
        }),
      ),
    );
  }
}
