import type { RunningServer } from '../host/server.launcher';

/** One of the stack's servers, across restarts. It comes back at the same address. */
export class ServerHandle<Running extends RunningServer> {
  constructor(
    public current: Running,
    private readonly launch: () => Promise<Running>,
  ) {}

  signal(signal: NodeJS.Signals): void {
    process.kill(this.current.pid, signal);
  }

  stop(): Promise<void> {
    return this.current.stop();
  }

  /** Whether it is running, suspended, stopped or killed. */
  async restart(): Promise<void> {
    await this.stop();
    this.current = await this.launch();
  }
}
