import { linkOptions } from '@tanstack/react-router';
import { HandCoins, Link2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { Amount, formatDate, type Schemas, StatusBadge, t } from '../../shared';
import { initialsOf, nameOr } from '../kit/customer.words';
import { Disc, Row, Rows } from '../kit/row.views';
import { useAccount } from '../shell/account.context';
import { stateOf } from './request.words';

export function RequestRows({ requests }: { requests: Schemas['PaymentRequest'][] }): ReactElement {
  const { customerNumber } = useAccount().customer;
  return (
    <Rows>
      {requests.map((request) => {
        const { id, amount, currency, description, payerCustomerNumber: payer } = request;
        const state = stateOf(request);
        const isOwn = request.requesterCustomerNumber === customerNumber;
        const requester = nameOr(request.requesterName, request.requesterCustomerNumber);
        const ownTitle = payer
          ? t('requests.youAskedName', { name: nameOr(request.payerName, payer) })
          : t('requests.yourLink');
        return (
          <Row
            key={id}
            link={linkOptions({ to: '/requests/$id', params: { id } })}
            disc={
              isOwn ? (
                <Disc of={payer ? HandCoins : Link2} />
              ) : (
                <Disc of={initialsOf(requester)} colour="brand" />
              )
            }
            title={isOwn ? ownTitle : t('requests.nameAsks', { name: requester })}
            detail={description ? <bdi>{description}</bdi> : formatDate(request.createdAt)}
            end={
              <>
                <Amount value={amount} currency={currency} />
                <StatusBadge status={state === 'Open' && !isOwn ? 'ToPay' : state} />
              </>
            }
          />
        );
      })}
    </Rows>
  );
}
