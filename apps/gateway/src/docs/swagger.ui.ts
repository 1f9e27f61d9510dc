import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { sendFileProblem } from '../web/page.files';

declare const window: { location: { origin: string }; ui: { getConfigs(): { oauth2RedirectUrl: string } } };

/** Runs in the browser. From `/docs`, Swagger UI would name `/oauth2-redirect.html`, which is not served. */
const setRedirectUrl = (): void => {
  window.ui.getConfigs().oauth2RedirectUrl = `${window.location.origin}/docs/oauth2-redirect.html`;
};

/** Serves the page and its assets at `/docs`. The page loads the document from `/docs-json`. */
export function serveSwaggerUi(app: NestFastifyApplication, loginClientId: string): void {
  const fastify = app.getHttpAdapter().getInstance();
  fastify.addHook('onRoute', (route) => {
    if (route.url === '/docs/*') route.errorHandler = sendFileProblem;
  });
  SwaggerModule.setup('docs', app, {} as OpenAPIObject, {
    raw: false,
    swaggerUrl: '/docs-json',
    customSiteTitle: 'Wallet Framework API',
    swaggerOptions: {
      // Otherwise the page sends the document's address to a validator on the internet.
      validatorUrl: null,
      onComplete: setRedirectUrl,
      initOAuth: {
        clientId: loginClientId,
        usePkceWithAuthorizationCodeGrant: true,
        // Otherwise someone who has just set up a second factor gets their first session again, which lacks it.
        additionalQueryStringParams: { prompt: 'login' },
      },
    },
  });
}
