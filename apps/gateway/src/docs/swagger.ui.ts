import type { INestApplication } from '@nestjs/common';
import { type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';

/** Serves the page and its assets at `/docs`. The page loads the document from `/docs-json`. */
export function serveSwaggerUi(app: INestApplication, loginClientId: string): void {
  SwaggerModule.setup('docs', app, {} as OpenAPIObject, {
    raw: false,
    swaggerUrl: '/docs-json',
    customSiteTitle: 'Wallet Framework API',
    swaggerOptions: {
      // Otherwise the page sends the document's address to a validator on the internet.
      validatorUrl: null,
      initOAuth: { clientId: loginClientId, usePkceWithAuthorizationCodeGrant: true },
    },
  });
}
