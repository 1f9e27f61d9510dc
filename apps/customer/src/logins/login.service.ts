import { Injectable } from '@nestjs/common';
import { Database } from '@app/platform';
import type { Caller } from '@app/security';
import { CustomerClosed, LoginNotManaged } from '../customer.errors';
import { customerWith } from '../customer.repository';
import type { CustomerTables } from '../customer.tables';
import { LinkWorker } from '../mail/link.worker';
import { Mailer } from '../mail/mailer';
import { LoginChecker } from './login.checker';
import { LoginDirectory } from './login.directory';
import type { SecondFactorPageDto, VerificationDto } from './login.dto';

/** What customers ask of their own login. */
@Injectable()
export class LoginService {
  constructor(
    private readonly db: Database<CustomerTables>,
    private readonly logins: LoginDirectory,
    private readonly checker: LoginChecker,
    private readonly mailer: Mailer,
    private readonly links: LinkWorker,
  ) {}

  async secondFactors(caller: Caller): Promise<SecondFactorPageDto> {
    const items = await this.logins.secondFactorsOf(caller.id);
    if (!items) throw new LoginNotManaged();
    return { items, nextCursor: null };
  }

  async mailVerification(caller: Caller): Promise<VerificationDto> {
    const customer = await customerWith(this.db, { identityId: caller.id });
    if (customer.status === 'Closed') throw new CustomerClosed();
    if (customer.emailVerified) return { outcome: 'AlreadyVerified' };
    const login = await this.logins.get(caller.id);
    if (!login) throw new LoginNotManaged();
    if (login.email !== customer.email)
      throw new LoginNotManaged({
        detail: 'The login has another email than the customer. Staff must correct that.',
      });
    if (login.emailVerified) {
      await this.checker.check(customer.id);
      return { outcome: 'AlreadyVerified' };
    }
    this.mailer.require();
    return {
      outcome: (await this.links.mailNow('verification', login.id, customer.id)) ? 'Sent' : 'TooOften',
    };
  }
}
