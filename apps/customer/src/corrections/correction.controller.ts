import { Body, Controller, Param, Patch } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { ChangedMeanwhile, IdParam, NotFound, Operation, OwnAccount } from '@app/platform';
import { Authorize, type Caller, CurrentUser, Policy } from '@app/security';
import {
  AdminNeeded,
  CustomerClosed,
  CustomerRestricted,
  EmailTaken,
  LoginNotManaged,
  MailNotConfigured,
  NamesVerified,
} from '../customer.errors';
import { CustomerDto } from '../customers/customer.dto';
import { CorrectionDto, OwnCorrectionDto } from './correction.dto';
import { CorrectionService } from './correction.service';

const answers = { 200: CustomerDto };
const errors = [CustomerClosed, LoginNotManaged, ChangedMeanwhile];

@Controller('api/v1')
export class CorrectionController {
  constructor(private readonly corrections: CorrectionService) {}

  @Patch('customers/me')
  @ApiTags('Customers')
  @Authorize(Policy.Customer)
  @Operation(
    'Change your phone, language, time zone or notices, or your names until your identity is verified',
    {
      description:
        'A restricted customer can change the language, the time zone and the notices. None of those changes `version`.',
      answers,
      errors: [...errors, NotFound, NamesVerified, CustomerRestricted],
    },
  )
  own(@CurrentUser() caller: Caller, @Body() changes: OwnCorrectionDto): Promise<CustomerDto> {
    return this.corrections.correctOwn(caller, changes);
  }

  @Patch('admin/customers/:id')
  @ApiTags('Customers (staff)')
  @Authorize(Policy.Officer)
  @Operation("Correct a customer's names or phone, or as an admin their email", {
    answers,
    errors: [...errors, OwnAccount, AdminNeeded, EmailTaken, MailNotConfigured],
    description:
      'A new email is unverified, ends the sessions, is told to the old address, and restricts the customer until another officer lifts that.',
  })
  asStaff(
    @CurrentUser() caller: Caller,
    @Param() { id }: IdParam,
    @Body() input: CorrectionDto,
  ): Promise<CustomerDto> {
    return this.corrections.correctAsStaff(caller, id, input);
  }
}
