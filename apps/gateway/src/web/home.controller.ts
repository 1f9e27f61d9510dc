import { Controller, Get, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { AllowAnonymous, SettingsStore } from '@app/security';
import { homePage } from './home.page';
import { sendPage } from './page.files';
import { servedApps } from './web.settings';

@Controller()
@ApiExcludeController()
@AllowAnonymous()
export class HomeController {
  constructor(private readonly settings: SettingsStore) {}

  /** In production it leads to the application of this host name, so that customers never learn the console's. */
  @Get()
  home(@Res() reply: FastifyReply): void {
    const apps = servedApps(this.settings, reply.request.headers.host);
    const [first] = apps;
    if (first && !this.settings.isProduction) sendPage(reply, (nonce) => homePage(apps, nonce));
    else reply.redirect(first ? `/${first.name}/` : '/docs', 302);
  }
}
