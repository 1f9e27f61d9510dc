import { applyDecorators, Controller } from '@nestjs/common';
import { ApiExcludeController, ApiTags } from '@nestjs/swagger';
import { clientsThatMay, Operation, type OperationOptions } from '@app/platform';
import { Authorize, Policy } from '@app/security';
import { exampleChanges, StaffTransactionDto } from './views/transaction.dto';
import { MOVEMENT_ERRORS } from './transaction.errors';

export function ForCustomers(): ClassDecorator {
  return applyDecorators(
    Controller('api/v1/transactions'),
    ApiTags('Transactions'),
    Authorize(Policy.Customer),
  );
}

export function ForStaff(policy: Policy.Support | Policy.Officer): ClassDecorator {
  return applyDecorators(
    Controller('api/v1/admin/transactions'),
    ApiTags('Transactions (staff)'),
    Authorize(policy),
  );
}

/** For a payment provider's adapter. */
export function ForAdapters(): ClassDecorator {
  return applyDecorators(
    Controller('api/v1/internal/transactions'),
    ApiExcludeController(),
    Authorize(Policy.ServiceToService, { clients: ['payments-client', ...clientsThatMay('payments')] }),
  );
}

/** Describes a route with which an officer moves money. `errors` are those beyond what all such routes give. */
export function MovementOperation(
  summary: string,
  { id, errors = [] }: Pick<OperationOptions, 'id' | 'errors'>,
): MethodDecorator {
  return Operation(summary, {
    id,
    answers: { 201: StaffTransactionDto, 202: StaffTransactionDto },
    exampleChanges,
    errors: [...MOVEMENT_ERRORS, ...errors],
    description: '201 is `Completed`. 202 is `Pending`, or `InReview` for a second officer.',
  });
}
