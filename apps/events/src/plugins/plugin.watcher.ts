import { Injectable } from '@nestjs/common';
import { Gauge } from 'prom-client';
import { PeriodicWorker } from '@app/platform';
import { PluginCursors } from './plugin.cursors';

const lag = new Gauge({
  name: 'wallet_plugin_event_lag_seconds',
  help: 'How long the oldest event that a plugin has not had has waited; 0 if there is none.',
  labelNames: ['plugin'],
});

/** It measures every stored cursor, and so also shows a plugin that a deployment has left out by mistake. */
@Injectable()
export class PluginWatcher extends PeriodicWorker {
  protected readonly pauseMs = 5_000;

  constructor(private readonly cursors: PluginCursors) {
    super();
  }

  protected async round(): Promise<boolean> {
    const lags = await this.cursors.lags();
    lag.reset();
    for (const { plugin, seconds } of lags) lag.set({ plugin }, seconds);
    return false;
  }
}
