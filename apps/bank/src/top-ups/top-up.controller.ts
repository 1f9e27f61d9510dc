import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { sql } from 'kysely';
import { CustomerContract } from '@app/contracts';
import { Database, NotFound, Operation, orNotFound } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import { BankCurrencyPageDto, TopUpDto, TopUpQuery } from '../accounts/account.dto';
import type { BankTables } from '../bank.tables';
import { referenceOf } from './reference.rules';

@Controller('api/v1/bank')
@ApiTags('Bank')
@Authorize(Policy.Customer)
export class TopUpController {
  constructor(
    private readonly db: Database<BankTables>,
    private readonly customers: CustomerContract,
  ) {}

  @Get('currencies')
  @Operation('List the currencies that can be paid in or out through a bank', {
    answers: { 200: BankCurrencyPageDto },
  })
  async currencies(): Promise<BankCurrencyPageDto> {
    const items = await this.db
      .selectFrom('bank.accounts')
      .select([
        'currency',
        sql<boolean>`bool_or(takes_top_ups)`.as('takesTopUps'),
        sql<boolean>`bool_or(pays_out)`.as('paysOut'),
      ])
      .where('status', '=', 'Active')
      .where((where) => where.or({ takesTopUps: true, paysOut: true }))
      .groupBy('currency')
      .orderBy('currency')
      .execute();
    return { items, nextCursor: null };
  }

  @Get('top-up')
  @Operation('Read where to send money to add it to your wallet', {
    answers: { 200: TopUpDto },
    errors: [NotFound],
  })
  async topUp(@CurrentUser() caller: Caller, @Query() { currency }: TopUpQuery): Promise<TopUpDto> {
    const [customer] = await this.customers.find([{ identityId: caller.id }]);
    if (!customer || customer.isClosed) throw new NotFound();
    const account = await this.db
      .selectFrom('bank.accounts')
      .select(['currency', 'holderName', 'iban', 'accountNumber', 'bic', 'routingNumber'])
      .where((where) => where.and({ currency, status: 'Active', takesTopUps: true }))
      .executeTakeFirst();
    return { ...orNotFound(account), reference: referenceOf(customer.customerNumber) };
  }
}
