import { useMutation, type UseMutationResult } from '@tanstack/react-query';
import { useLocation, useNavigate } from '@tanstack/react-router';
import { useEffect } from 'react';
import { api, type Confirmation, type Schemas, unwrap, useConfirmation } from '../../shared';
import type { PayoutAccount } from '../bank/account.facts';

const REVIEW = 'confirm';
/** The one confirmation of the app that moves no money. */
export const NEW_REQUEST = '/requests/new';
export const movesMoney = (slot: string): boolean => slot !== NEW_REQUEST;

/** Money that is to leave the customer's wallet. */
export interface Payment {
  amount: string;
  currency: string;
  description?: string | null;
  /** A transfer has a receiver, and a withdrawal a destination. */
  receiverCustomerNumber?: string;
  destination?: string;
  /** If there is one, the destination is its IBAN. */
  account?: PayoutAccount;
  /** What carries it out. `maxFee` is added to the body. */
  path: string;
  body: object;
}

export interface PaymentSteps {
  screen: string;
  quote: UseMutationResult<Schemas['Quote'], Error, Payment>;
  confirmation: Confirmation<Schemas['Transaction']>;
}

/**
 * Quote, confirm, and then show the transaction. `screen` is the path at which an unknown outcome is taken up again,
 * though every payment's screen shows it, and takes no other meanwhile.
 * `discardDraft` is called once the payment has been or may have been made, so that no filled-in form invites another.
 */
export function usePayment(screen: string, discardDraft?: () => void): PaymentSteps {
  const navigate = useNavigate();
  const isReview = useLocation().hash === REVIEW;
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
    // The review is an entry of its own in the history, so that the browser's Back leads to the form.
    onSuccess: () => navigate({ to: '.', search: true, hash: REVIEW, replace: isReview }),
  });
  const { reset } = quote;
  useEffect(() => {
    if (!isReview) reset();
  }, [isReview, reset]);
  const confirmation = useConfirmation<Schemas['Transaction']>(
    screen,
    ({ id }) => {
      discardDraft?.();
      void navigate({ to: '/activity/$id', params: { id }, replace: true });
    },
    movesMoney,
  );
  const isUnknown = confirmation.state.status === 'unknown';
  useEffect(() => {
    if (isUnknown) discardDraft?.();
  }, [isUnknown, discardDraft]);
  return { screen, quote, confirmation };
}
