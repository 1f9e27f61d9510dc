/** An access token lasts five minutes, and some files take longer. A request may also wait before it is read. */
const RENEW_AFTER_MS = 200_000;

/** A caller's token. Given a way to sign in, it gets a new one before the old one ends. */
export class Login {
  private signedInAtMs = Date.now();
  private renewal?: Promise<void>;

  constructor(
    public token?: string,
    private readonly signIn?: () => Promise<string>,
  ) {}

  get isDue() {
    return Boolean(this.signIn) && (!this.token || Date.now() - this.signedInAtMs > RENEW_AFTER_MS);
  }

  /** All who ask share one sign-in, since Keycloak refuses a second beside the first. */
  async freshToken() {
    if (this.isDue) await (this.renewal ??= this.renew().finally(() => (this.renewal = undefined)));
    return this.token;
  }

  private async renew() {
    this.token = await this.signIn();
    this.signedInAtMs = Date.now();
  }
}
