import { HttpService } from '@nestjs/axios';
import { type DynamicModule, type FactoryProvider, Module } from '@nestjs/common';
import { type Host, ModuleNeeds, type ServiceName, SERVICES } from '@app/platform';
import { ServiceHttpModule, ServiceTokenProvider } from '@app/security';
import { BankingClient, BankingContract } from './banking.contract';
import { CustomerClient, CustomerContract } from './customer.contract';
import { FeedClient, FeedContract } from './feed.contract';
import { FraudClient, FraudContract } from './fraud.contract';
import { TransactionClient, TransactionContract } from './transaction.contract';
import { WalletClient, WalletContract } from './wallet.contract';

const CONTRACTS = [
  { callee: 'customer', contract: CustomerContract, Client: CustomerClient },
  { callee: 'events', contract: FeedContract, Client: FeedClient },
  { callee: 'fraud', contract: FraudContract, Client: FraudClient },
  { callee: 'transaction', contract: TransactionContract, Client: TransactionClient },
  { callee: 'transaction', contract: BankingContract, Client: BankingClient },
  { callee: 'wallet', contract: WalletContract, Client: WalletClient },
] as const;

/**
 * Gives a module an HTTP client, with its own service token, for each callee in another process. A callee in
 * this process needs nothing from here: its module exports its service under the same contract, globally.
 */
@Module({})
export class ContractsModule {
  static for(caller: ServiceName, host: Host): DynamicModule {
    const callees = host.remoteServices.filter((callee) => SERVICES[caller].calls.includes(callee));
    const remote = CONTRACTS.filter(({ callee }) => callees.includes(callee));
    const clients = remote.map(({ callee, contract, Client }): FactoryProvider => ({
      provide: contract,
      inject: [HttpService],
      useFactory: (http: HttpService) => new Client(http, host.urlOf(callee)),
    }));
    const http = ServiceHttpModule.register({
      origins: callees.map((callee) => host.urlOf(callee)),
      client: () => host.clientOf(caller),
    });
    const needsToken: FactoryProvider = {
      provide: Symbol('needs a service token'),
      inject: [ModuleNeeds, ServiceTokenProvider],
      useFactory: (needs: ModuleNeeds, tokens: ServiceTokenProvider) =>
        needs.add('ServiceToken', () => tokens.token().then(() => undefined)),
    };
    const isNeeded = remote.length > 0 && SERVICES[caller].drivesTransfers;
    const providers = [...clients, ...(isNeeded ? [host.needsOf(caller), needsToken] : [])];
    return { module: ContractsModule, imports: [http], providers, exports: [http, ...clients] };
  }
}
