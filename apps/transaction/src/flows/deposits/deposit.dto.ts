import { z } from 'zod';
import { createZodDto, field, isCustomerNumber, noCustomerNumber } from '@app/platform';
import { money, paymentExample, reference, withMinorUnits } from '../../engine/creation/creation.dto';

const MAX_TYPED_NUMBER_LENGTH = 500;

const fields = z.strictObject({
  customerNumber: field.typedCustomerNumber.pipe(field.verbatim(0, MAX_TYPED_NUMBER_LENGTH)),
  ...money,
  reference,
  source: field
    .text(64)
    .meta({
      description:
        'One of `Transaction__PaymentSources`, within which the reference is unique. ' +
        'A reference with no source collides with all.',
    })
    .optional(),
  payerName: field.optionalText.meta({
    description: 'Who paid it in. Like `payerAccount`, only staff see it.',
  }),
  payerAccount: field.optionalText,
  confirmDuplicate: z
    .boolean({ error: 'must be true or false' })
    .meta({
      description:
        'It is another payment than the one of this customer and amount that a statement booked in the last 5 days.',
    })
    .optional(),
  onRefusal: field
    .choice(['Suspense', 'Fail'])
    .meta({
      description:
        '`Suspense` books money that cannot be credited, for any customer number, there. By default it fails.',
    })
    .optional(),
});
type Fields = z.output<typeof fields>;

/** A deposit that does not go to `Suspense` needs a customer number. */
function depositOf(
  usual: NonNullable<Fields['onRefusal']>,
): z.ZodType<Required<Pick<Fields, 'onRefusal'>> & Fields & { amountMinor: bigint }> {
  return fields
    .refine(
      ({ customerNumber, onRefusal = usual }) => onRefusal !== 'Fail' || isCustomerNumber(customerNumber),
      {
        path: ['customerNumber'],
        ...noCustomerNumber(),
        // Beside the faults of other fields too.
        when: ({ value }) =>
          typeof (value as { customerNumber?: unknown } | undefined)?.customerNumber === 'string',
      },
    )
    .transform((typed, context) =>
      withMinorUnits({ ...typed, onRefusal: typed.onRefusal ?? usual }, context),
    );
}

/** An officer sees a refusal at once, and can put it right. */
export class DepositDto extends createZodDto(
  depositOf('Fail').meta({ id: 'Deposit', example: paymentExample }),
) {}

/** An adapter reports money that is at the bank, and so must be in some account. */
export class BankDepositDto extends createZodDto(depositOf('Suspense')) {}
