import { Controller, Get, Header, Inject } from '@nestjs/common';
import { ApiExcludeController, type OpenAPIObject } from '@nestjs/swagger';
import { BadGateway, Host, isEssential, keptFor, type ServiceName } from '@app/platform';
import { AllowAnonymous, keycloakUrls } from '@app/security';
import { UpstreamAgent } from '../routing/upstream.agent';
import { mergeDocuments } from './document.merger';

/** The documents of the gateway itself and of the modules in its process. */
export const LOCAL_DOCUMENTS = Symbol('local documents');

const ANSWER_WITHIN_MS = 5_000;
/** The route is not rate limited, so its cost must not grow with its use. */
const DOCUMENT_KEPT_MS = 2_000;

@Controller()
@ApiExcludeController()
@AllowAnonymous()
export class DocsController {
  /** Keeps a service's routes in the document while it is down. */
  private readonly lastSeen = new Map<ServiceName, OpenAPIObject>();

  constructor(
    private readonly host: Host,
    private readonly agent: UpstreamAgent,
    @Inject(LOCAL_DOCUMENTS) private readonly localDocuments: () => OpenAPIObject[],
  ) {}

  @Get('docs-json')
  @Header('content-type', 'application/json; charset=utf-8')
  document(): Promise<string> {
    return this.merged();
  }

  private readonly merged = keptFor(DOCUMENT_KEPT_MS, async (): Promise<string> => {
    const { Keycloak } = this.host.settings.current;
    const [discovery, ...remote] = await Promise.all([
      this.agent.read<{ authorization_endpoint?: string }>(
        keycloakUrls(Keycloak).discovery,
        ANSWER_WITHIN_MS,
      ),
      ...this.host.remoteServices.map((name) => this.documentOf(name)),
    ]);
    // The code flow is offered only where the identity provider has a login page.
    const codeFlowRealm = discovery?.authorization_endpoint ? Keycloak.Realm : undefined;
    return JSON.stringify(mergeDocuments([...this.localDocuments(), ...remote.flat()], codeFlowRealm));
  });

  private async documentOf(name: ServiceName): Promise<OpenAPIObject[]> {
    const fresh = await this.agent.read<OpenAPIObject>(
      `${this.host.urlOf(name)}/openapi.json`,
      ANSWER_WITHIN_MS,
    );
    const document = fresh ?? this.lastSeen.get(name);
    if (!document && !isEssential(name)) return [];
    if (!document) throw new BadGateway({ detail: `The ${name} service did not answer.` });
    this.lastSeen.set(name, document);
    return [document];
  }
}
