import type { Parts } from '../../engine/engine.parts';
import { ExchangeController } from './exchange.controller';
import { ExchangeService } from './exchange.service';
import { AdapterRateController, RateController } from './rate.controller';
import { RateService } from './rate.service';
import { RateWatcher } from './rate.watcher';

export const exchangeParts: Parts = {
  controllers: [ExchangeController, RateController, AdapterRateController],
  providers: [ExchangeService, RateService, RateWatcher],
};
