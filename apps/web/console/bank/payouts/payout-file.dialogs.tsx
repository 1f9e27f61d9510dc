import { Alert, Checkbox } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useNavigate } from '@tanstack/react-router';
import type { ReactElement } from 'react';
import { api, ApiProblem, download, unwrap } from '../../../shared';
import { ActionDialog, announce, Facts } from '../../kit';
import { type BankAccount, byId, type PayoutFile } from '../bank.queries';
import { AccountName } from '../bank.views';
import { contentWords, Fetches } from './payout-file.views';

export function MakeFileDialog({ account }: { account: BankAccount }): ReactElement {
  const navigate = useNavigate();
  return (
    <ActionDialog
      title="Make a payout file"
      effect={`This claims the ${account.currency} withdrawals that wait and have an IBAN, so that nobody else pays them. Nothing is paid until you give the file to the bank.`}
      confirm="Make file"
      run={() => unwrap(api.POST('/api/v1/admin/bank/payout-files', { body: { accountId: account.id } }))}
      done={(file) => {
        announce(`The file has ${contentWords(file)}.`);
        void navigate({ to: `/bank/payout-files/${file.id}` });
      }}
    >
      <Facts facts={{ 'Paid from': account.name, IBAN: account.iban }} />
    </ActionDialog>
  );
}

export function FetchDialog({ file }: { file: PayoutFile }): ReactElement {
  const { id, fetches } = file;
  const isRepeat = fetches.length > 0;
  const form = useForm({
    initialValues: { isChecked: false },
    validate: {
      isChecked: (isChecked) => (isRepeat && !isChecked ? 'Look at the bank’s orders first.' : null),
    },
  });
  async function save(): Promise<PayoutFile> {
    const read = (): Promise<PayoutFile> => unwrap(api.GET('/api/v1/admin/bank/payout-files/{id}', byId(id)));
    if ((await read()).fetches.length > fetches.length)
      throw new ApiProblem(409, {
        detail:
          'Someone has just downloaded it, and may be giving it to the bank. Close this, and ask them first.',
      });
    await download(
      `payouts-${id.replaceAll('-', '')}.xml`,
      api.GET('/api/v1/admin/bank/payout-files/{id}/file', { ...byId(id), parseAs: 'blob' }),
    );
    // The first download leaves out what has ended since.
    return read();
  }
  return (
    <ActionDialog
      title={isRepeat ? 'Download this file again' : 'Download this file'}
      effect="Give it to the bank once. A statement then settles its payouts. After a download, failing one of them needs two officers."
      confirm={isRepeat ? 'Download again' : 'Download file'}
      isDangerous={isRepeat}
      form={form}
      run={save}
      done={(saved) => announce(`The file is downloaded. The bank should show ${contentWords(saved)}.`)}
    >
      <Facts facts={{ 'Paid from': <AccountName id={file.accountId} />, 'It has': contentWords(file) }} />
      {isRepeat && (
        <>
          <Alert color="red" title="It has been downloaded before">
            If the bank gets it twice, everyone in it may be paid twice. It was downloaded by:
            <Fetches file={file} />
          </Alert>
          <Checkbox
            label="The bank does not have this file, or I will not send it"
            {...form.getInputProps('isChecked', { type: 'checkbox' })}
          />
        </>
      )}
    </ActionDialog>
  );
}
