import { z } from 'zod';
import {
  entryFields,
  paymentRequestFields,
  payoutAccount,
  refundedAmount,
  reportFields,
  transactionFields,
  walletFields,
} from '@app/contracts';
import { createZodDto, shown } from '@app/platform';
import { CustomerDto } from '../customers/customer.dto';
import { earlier } from '../history/history.dto';

const listOf = (id: string, fields: z.ZodRawShape): z.ZodType => z.array(z.object(fields).meta({ id }));
const name = z.string().nullable();

export class CustomerExportDto extends createZodDto(
  z
    .object({
      exportedAt: shown.time,
      customer: CustomerDto.schema,
      earlierDetails: listOf('ExportedDetails', earlier.omit({ changedBy: true }).shape),
      wallets: listOf('ExportedWallet', walletFields),
      entries: listOf('ExportedEntry', entryFields),
      transactions: listOf('ExportedTransaction', {
        ...transactionFields,
        account: payoutAccount,
        counterpartyName: name,
      }),
      paymentRequests: listOf('ExportedPaymentRequest', {
        ...paymentRequestFields,
        requesterName: name,
        refundedAmount,
      }),
      reports: listOf('ExportedReport', reportFields),
    })
    .meta({
      id: 'CustomerExport',
      example: {
        exportedAt: '2026-01-31T09:30:00.000Z',
        customer: CustomerDto.schema.meta()?.example,
        earlierDetails: [],
        wallets: [],
        entries: [],
        transactions: [],
        paymentRequests: [],
        reports: [],
      },
    }),
) {}
