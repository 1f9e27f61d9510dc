import { useMutation, type UseMutationResult } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import { useEffect } from 'react';
import { api, type Confirmation, type Schemas, unwrap, useConfirmation } from '../../shared';

/** Money that is to leave the customer's wallet. */
export interface Payment {
  amount: string;
  currency: string;
  description?: string | null;
  /** A transfer has a receiver, and a withdrawal a destination. */
  receiverCustomerNumber?: string;
  destination?: string;
  /** What carries it out. `maxFee` is added to the body. */
  path: string;
  body: object;
}

export interface PaymentSteps {
  quote: UseMutationResult<Schemas['Quote'], Error, Payment>;
  confirmation: Confirmation<Schemas['Transaction']>;
}

/**
 * Quote, confirm, and then show the transaction. `screen` is the path at which an unknown outcome is taken up again.
 * `discardDraft` is called once the payment has been or may have been made, so that no filled-in form invites another.
 */
export function usePayment(screen: string, discardDraft?: () => void): PaymentSteps {
  const navigate = useNavigate();
  // Not a query, which could change the fee by itself just as the person confirms.
  const quote = useMutation({
    mutationFn: ({ amount, currency, receiverCustomerNumber, destination }: Payment) =>
      unwrap(
        api.POST('/api/v1/transactions/quote', {
          body: {
            type: receiverCustomerNumber ? 'Transfer' : 'Withdrawal',
            amount,
            currency,
            receiverCustomerNumber,
            destination,
          },
        }),
      ),
  });
  const confirmation = useConfirmation<Schemas['Transaction']>(screen, ({ id }) => {
    discardDraft?.();
    void navigate({ to: '/activity/$id', params: { id }, replace: true });
  });
  const isUnknown = confirmation.state.status === 'unknown';
  useEffect(() => {
    if (isUnknown) discardDraft?.();
  }, [isUnknown, discardDraft]);
  return { quote, confirmation };
}
