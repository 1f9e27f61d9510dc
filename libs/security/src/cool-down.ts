/** A pause before something is tried again. If the clock is set back meanwhile, it ends and does not grow. */
export class CoolDown {
  private startedAtMs = 0;
  private lengthMs = 0;

  get isOver(): boolean {
    return Math.abs(Date.now() - this.startedAtMs) >= this.lengthMs;
  }

  start(lengthMs: number): void {
    this.startedAtMs = Date.now();
    this.lengthMs = lengthMs;
  }
}
