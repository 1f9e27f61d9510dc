import type { ReactElement } from 'react';
import { api, unwrap } from '../../../shared';
import { ActionDialog, announce, Facts, Login } from '../../kit';
import { byId, type Statement } from '../bank.queries';
import { AccountName, type Decision } from '../bank.views';
import { SequenceGap, statementFacts, voidAskerOf } from './statement.views';

interface Props {
  id: string;
  statement: Statement;
}

const VOIDING =
  'All that it booked is reversed, also if customers have spent it, and its lines no longer count.';

const EFFECTS = {
  statement: {
    approve:
      'Its top-ups are credited at once. A file can be edited, so compare the closing balance with the bank’s own page.',
    reject: 'Nothing is booked, and the account takes other statements again.',
  },
  voiding: { approve: VOIDING, reject: 'The statement stays as it is.' },
};

function report(statement: Statement): void {
  const { status } = statement;
  if (voidAskerOf(statement)) announce('The voiding waits for a second officer’s approval.', 'yellow');
  else if (status === 'Rejected') announce('The statement is rejected, and nothing was booked.');
  else
    announce(
      `The statement is ${{ Booking: 'being booked', Voiding: 'being voided' }[status as string] ?? status.toLowerCase()}.`,
    );
}

function StatementFacts({ statement }: Pick<Props, 'statement'>): ReactElement {
  const voidAsker = voidAskerOf(statement);
  return (
    <Facts
      facts={{
        Account: <AccountName id={statement.accountId} />,
        ...statementFacts(statement),
        File: statement.fileName,
        'Uploaded by': <Login id={statement.uploadedBy} trail="bank" />,
        'Voiding asked by': voidAsker && <Login id={voidAsker} trail="bank" />,
        'Their reason': voidAsker && statement.voidReason,
      }}
    />
  );
}

export function StatementDecisionDialog({ id, statement, step }: Props & { step: Decision }): ReactElement {
  const noun = statement.status === 'InReview' ? 'statement' : 'voiding';
  const verb = step === 'approve' ? 'Approve' : 'Reject';
  return (
    <ActionDialog
      title={`${verb} this ${noun}`}
      effect={EFFECTS[noun][step]}
      confirm={`${verb} ${noun}`}
      isDangerous={(step === 'approve') === (noun === 'voiding')}
      reason="optional"
      run={(reason) =>
        unwrap(
          api.POST(`/api/v1/admin/bank/statements/{id}/${step}`, {
            ...byId(id),
            body: { reason, version: statement.version },
          }),
        )
      }
      done={report}
    >
      <StatementFacts statement={statement} />
      <SequenceGap statement={statement} />
    </ActionDialog>
  );
}

export function VoidDialog({ id, statement }: Props): ReactElement {
  return (
    <ActionDialog
      title="Void this statement"
      effect={`This is for a wrong file. ${VOIDING}`}
      confirm="Void statement"
      isDangerous
      reason="required"
      run={(reason) =>
        unwrap(api.POST('/api/v1/admin/bank/statements/{id}/void', { ...byId(id), body: { reason } }))
      }
      done={report}
    >
      <StatementFacts statement={statement} />
    </ActionDialog>
  );
}
