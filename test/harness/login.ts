import { singleFlight } from '../../libs/security/src/single-flight';

/** An access token lasts five minutes, and some files take longer. A request may also wait before it is read. */
const RENEW_AFTER_MS = 200_000;

/** A caller's token. Given a way to sign in, it gets a new one before the old one ends. */
export class Login {
  private signedInAtMs = Date.now();

  constructor(
    public token?: string,
    private readonly signIn?: () => Promise<string>,
  ) {}

  get isDue() {
    return Boolean(this.signIn) && (!this.token || Date.now() - this.signedInAtMs > RENEW_AFTER_MS);
  }

  async freshToken() {
    if (this.isDue) await this.renew();
    return this.token;
  }

  /** All who ask share one sign-in, since Keycloak refuses a second beside the first. */
  private readonly renew = singleFlight(async () => {
    this.token = await this.signIn();
    this.signedInAtMs = Date.now();
  });
}
