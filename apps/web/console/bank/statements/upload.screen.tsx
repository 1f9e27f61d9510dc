import { Alert, Badge, Button, Group, NativeSelect, Text, TextInput } from '@mantine/core';
import type { ReactElement } from 'react';
import {
  AmountInput,
  ConfirmButton,
  formatDate,
  formatMoney,
  hasCode,
  Loaded,
  ProblemAlert,
} from '../../../shared';
import { ActionButton, Facts, FilePicker, Page, Section, TextLink, useFilters } from '../../kit';
import { ColumnsDialog } from '../accounts/columns.dialog';
import { balanceProblem } from '../balance.rules';
import { bankScreen } from '../bank.frame';
import { type BankAccount, isActive, useAccounts } from '../bank.queries';
import { NoAccount } from '../bank.views';
import { BookingProgress, SequenceGap, statementFacts, StatementStatus } from './statement.views';
import { isReady, type Upload, useUploads } from './upload.hook';

const STEPS: Record<Exclude<Upload['step'], 'stored'>, [words: string, colour: string]> = {
  chosen: ['Not previewed', 'gray'],
  incomplete: ['Needs its closing balance', 'yellow'],
  checking: ['Being read', 'blue'],
  checked: ['Adds up', 'green'],
  later: ['Waits its turn', 'gray'],
  sending: ['Being uploaded', 'blue'],
  refused: ['Not imported', 'red'],
  unknown: ['No answer', 'yellow'],
};

export default bankScreen(function UploadScreen(): ReactElement {
  const [{ accountId }] = useFilters();
  return (
    <Page
      title="Upload statements"
      description="camt.053 or CSV files, as the bank gave them. Nothing is stored until you import them, and a line that is there already is not added again."
      back={{ to: '/bank', label: 'Statements' }}
    >
      <Loaded query={useAccounts()}>
        {(all) => {
          const accounts = all.filter(isActive);
          const account = accounts.find(({ id }) => id === accountId) ?? accounts[0];
          return account ? (
            <Uploader key={account.id} account={account} accounts={accounts} />
          ) : (
            <Section>
              <NoAccount />
            </Section>
          );
        }}
      </Loaded>
    </Page>
  );
});

function Uploader({ account, accounts }: { account: BankAccount; accounts: BankAccount[] }): ReactElement {
  const [, change] = useFilters();
  const { uploads, isBusy, choose, setClosing, remove, preview, importAll } = useUploads(account);
  const { closingDate, closingBalance, openingDate, openingBalance, currency } = account;
  const standing = formatMoney(closingBalance ?? openingBalance, currency);
  const left = uploads.filter(({ step }) => step !== 'stored');
  return (
    <>
      <Section>
        <NativeSelect
          label="Account"
          description={
            closingDate
              ? `Its statements end on ${formatDate(closingDate)}, with ${standing}.`
              : `It has no statement yet, and opens on ${formatDate(openingDate)} with ${standing}.`
          }
          data={accounts.map((each) => ({ value: each.id, label: `${each.name} (${each.currency})` }))}
          value={account.id}
          disabled={isBusy}
          onChange={(event) => change({ accountId: event.currentTarget.value })}
        />
        <FilePicker
          label="Statement files"
          description="Choose or drop one or several. The oldest goes first."
          multiple
          disabled={isBusy}
          onChoose={choose}
        />
      </Section>
      {uploads.map((upload, place) => (
        <Section
          key={`${place} ${upload.file.name}`}
          title={upload.file.name}
          actions={
            <>
              <Step upload={upload} />
              {upload.step !== 'stored' && (
                <Button
                  size="compact-sm"
                  variant="subtle"
                  aria-label={`Leave out ${upload.file.name}`}
                  disabled={isBusy}
                  onClick={() => remove(upload.file)}
                >
                  Leave out
                </Button>
              )}
            </>
          }
        >
          {upload.closing && upload.step !== 'stored' && (
            <ClosingFields
              closing={upload.closing}
              currency={currency}
              isChecked={upload.step === 'incomplete'}
              isBusy={isBusy}
              onChange={(closing) => setClosing(upload.file, closing)}
            />
          )}
          <Outcome upload={upload} account={account} />
        </Section>
      ))}
      {left.length > 0 && (
        <Group justify="flex-end" gap="xs">
          <Button variant="default" disabled={isBusy} onClick={preview}>
            Preview
          </Button>
          <ConfirmButton loading={isBusy} disabled={!left.every(isReady)} onClick={importAll}>
            {left.length === 1 ? 'Import 1 file' : `Import ${left.length} files`}
          </ConfirmButton>
        </Group>
      )}
    </>
  );
}

function Step({ upload: { step, statement } }: { upload: Upload }): ReactElement | undefined {
  if (step === 'stored') return statement && <StatementStatus statement={statement} />;
  const [words, colour] = STEPS[step];
  return (
    <Badge color={colour} role="status">
      {words}
    </Badge>
  );
}

interface ClosingFieldsProps {
  closing: NonNullable<Upload['closing']>;
  currency: string;
  isChecked: boolean;
  isBusy: boolean;
  onChange: (closing: Upload['closing']) => void;
}

function ClosingFields({ closing, currency, isChecked, isBusy, onChange }: ClosingFieldsProps): ReactElement {
  return (
    <>
      <Text size="sm">
        The account’s files have no balance column. Copy these from the bank’s own page, and do not work them
        out.
      </Text>
      <Group align="flex-start">
        <TextInput
          label="Closing date"
          type="date"
          value={closing.date}
          disabled={isBusy}
          error={isChecked && !closing.date && 'Enter a whole date.'}
          onChange={(event) => onChange({ ...closing, date: event.currentTarget.value })}
        />
        <AmountInput
          label="Closing balance"
          currency={currency}
          value={closing.balance}
          disabled={isBusy}
          error={isChecked && closing.balance && balanceProblem(closing.balance, currency)}
          onChange={(balance) => onChange({ ...closing, balance })}
        />
      </Group>
    </>
  );
}

function Outcome({ upload, account }: { upload: Upload; account: BankAccount }): ReactElement {
  const { file, step, statement, error, isText, lastDay } = upload;
  if (step === 'unknown')
    return (
      <Alert color="yellow">
        We do not know if it was stored. Preview it again: no line is ever added twice.
      </Alert>
    );
  if (step === 'later')
    return (
      <Text size="sm">
        {lastDay && `It ends on ${formatDate(lastDay)}. `}It builds on the files above, and is imported if it
        adds up after them.
      </Text>
    );
  return (
    <>
      <ProblemAlert error={error} />
      {isText && hasCode(error, 'statement_unreadable') && (
        <Group>
          <ActionButton policy="Admin" dialog={<ColumnsDialog account={account} file={file} />}>
            CSV columns
          </ActionButton>
          <Text size="sm" c="dimmed">
            For a CSV file, an admin names the account’s columns. Then preview it again.
          </Text>
        </Group>
      )}
      {statement && (
        <>
          <BookingProgress statement={statement} />
          <Facts facts={statementFacts(statement)} />
          <SequenceGap statement={statement} />
          {statement.status === 'InReview' && (
            <Alert color="yellow" role="note">
              {statement.id ? 'It waits' : 'It will wait'} for a second officer’s approval. Until then, the
              account takes no other statement.
            </Alert>
          )}
          {statement.id && (
            <TextLink to={`/bank/statements/${statement.id}`} className="small">
              View the statement
            </TextLink>
          )}
        </>
      )}
    </>
  );
}
