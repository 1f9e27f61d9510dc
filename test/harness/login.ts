import { singleFlight } from '../../libs/security/src/single-flight';

/** An access token lasts five minutes, and some files take longer. A request may also wait before it is read. */
const RENEW_AFTER_MS = 200_000;

/** A caller's token. Given a way to sign in, it gets a new one before the old one ends. */
export class Login {
  private static round = 0;
  private signedInAtMs = Date.now();
  private round = Login.round;

  /** For when the product's clock has moved. */
  static renewAll() {
    Login.round += 1;
  }

  constructor(
    public token?: string,
    private readonly signIn?: () => Promise<string>,
  ) {}

  get isDue() {
    const isOld = this.round < Login.round || Date.now() - this.signedInAtMs > RENEW_AFTER_MS;
    return Boolean(this.signIn) && (!this.token || isOld);
  }

  async freshToken() {
    if (this.isDue) await this.renew();
    return this.token;
  }

  /** All who ask share one sign-in, since Keycloak refuses a second beside the first. */
  private readonly renew = singleFlight(async () => {
    const { round } = Login;
    this.token = await this.signIn();
    this.round = round;
    this.signedInAtMs = Date.now();
  });
}
