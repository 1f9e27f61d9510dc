import { Alert, Checkbox, Group, NativeSelect, SimpleGrid } from '@mantine/core';
import { useForm } from '@mantine/form';
import { useMutation } from '@tanstack/react-query';
import { type ReactElement, useEffect, useEffectEvent } from 'react';
import { api, ProblemAlert, unwrap } from '../../../shared';
import { ActionDialog, DataTable, FilePicker } from '../../kit';
import { type BankAccount, byId } from '../bank.queries';
import { type DateOrder, isXml, likelyCharset, tableOf, textOf } from '../file.rules';

/** The server looks no further for a header. */
const HEAD_BYTES = 32_000;
const SAMPLE_ROWS = 3;

const ROLES = {
  date: 'Booking date',
  amount: 'Amount, with its sign',
  credit: 'Or money in',
  debit: 'And money out',
  balance: 'Balance (optional)',
  reference: 'The bank’s reference (optional)',
  payerName: 'Payer’s name (optional)',
  payerAccount: 'Payer’s account (optional)',
};
type Role = keyof typeof ROLES;
const ROLE_NAMES = Object.keys(ROLES) as Role[];

const CHARSETS = [
  'utf-8',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'windows-1254',
  'windows-1256',
  'iso-8859-2',
  'iso-8859-15',
  'shift_jis',
  'gbk',
  'utf-16le',
];
const DATE_ORDERS = [
  { value: '', label: 'Not set: refuse a date that could be either' },
  { value: 'DMY', label: 'Day first, as 31.01.2026' },
  { value: 'MDY', label: 'Month first, as 01/31/2026' },
];

/** The file stays in the browser. */
export function ColumnsDialog({ account, file }: { account: BankAccount; file?: File }): ReactElement {
  const { id, csv, version } = account;
  const form = useForm({
    initialValues: {
      ...(Object.fromEntries(ROLE_NAMES.map((role) => [role, csv?.[role] ?? ''])) as Record<Role, string>),
      texts: csv?.texts ?? [],
      charset: csv?.charset ?? 'utf-8',
      dateOrder: csv?.dateOrder ?? '',
    },
    validate: {
      date: (date) => (date ? null : 'Choose a column.'),
      amount: (amount, { credit, debit }) =>
        (amount ? !credit && !debit : credit && debit)
          ? null
          : 'Choose either this, or both money in and money out.',
    },
  });
  const sample = useMutation({
    mutationFn: async (chosen: File) => new Uint8Array(await chosen.slice(0, HEAD_BYTES).arrayBuffer()),
    onSuccess: (bytes) => csv ?? form.setFieldValue('charset', likelyCharset(bytes)),
  });
  const readGiven = useEffectEvent(() => file && sample.mutate(file));
  useEffect(() => {
    readGiven();
  }, []);

  const { texts, charset, dateOrder } = form.values;
  const text = sample.data && textOf(sample.data, charset);
  const table = text && !isXml(text) ? tableOf(text) : undefined;
  const chosen = ROLE_NAMES.filter((role) => form.values[role]);
  const used = [...chosen.map((role) => form.values[role]), ...texts];
  const names = [...new Set([...(table?.header ?? []), ...used])].filter(Boolean);
  const lacking = table
    ? used.filter((name) => !table.header.some((each) => each.toLowerCase() === name.toLowerCase()))
    : [];

  const save = (): Promise<BankAccount> => {
    const columns = {
      date: form.values.date,
      ...Object.fromEntries(chosen.map((role) => [role, form.values[role]])),
      texts,
      charset,
      ...(dateOrder && { dateOrder: dateOrder as DateOrder }),
    };
    return unwrap(
      api.PATCH('/api/v1/admin/bank/accounts/{id}', { ...byId(id), body: { csv: columns, version } }),
    );
  };
  return (
    <ActionDialog
      title="The columns of this account’s CSV files"
      effect="Choose one of the bank’s files, and say which column is which. Nothing is uploaded."
      confirm="Save columns"
      size={860}
      form={form}
      run={save}
      done="The columns are saved."
    >
      <FilePicker label="A file from the bank" onChoose={([first]) => first && sample.mutate(first)} />
      <ProblemAlert error={sample.error}>The file could not be read. Choose it again.</ProblemAlert>
      {text !== undefined && !table && (
        <Alert color="yellow">
          {isXml(text)
            ? 'This is XML. A camt.053 file needs no columns.'
            : 'No row of this file names its columns.'}
        </Alert>
      )}
      {table && (
        <DataTable
          label="The file’s first rows"
          rows={table.rows.slice(0, SAMPLE_ROWS)}
          columns={[...new Set(table.header)].filter(Boolean).map((title) => ({
            title,
            cell: (row: string[]) => <bdi className="clipped">{row[table.header.indexOf(title)]}</bdi>,
          }))}
          empty={null}
        />
      )}
      {lacking.length > 0 && <Alert color="yellow">This file has no column “{lacking.join('”, “')}”.</Alert>}
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        <NativeSelect
          label="Character set"
          description="Try another if letters look wrong."
          data={[...new Set([...CHARSETS, charset])]}
          {...form.getInputProps('charset')}
        />
        <NativeSelect
          label="Order of dates"
          description="A year that comes first needs none."
          data={DATE_ORDERS}
          {...form.getInputProps('dateOrder')}
        />
        {ROLE_NAMES.map((role) => (
          <NativeSelect key={role} label={ROLES[role]} data={['', ...names]} {...form.getInputProps(role)} />
        ))}
      </SimpleGrid>
      <Checkbox.Group
        label="Columns with the payer’s text"
        description={`Top-up references are looked for in these.${account.closingDate ? ' A line is known by its text, so after a change, upload only files that begin after the latest statement.' : ''}`}
        {...form.getInputProps('texts')}
      >
        <Group mt="xs">
          {names.map((name) => (
            <Checkbox key={name} value={name} label={name} />
          ))}
        </Group>
      </Checkbox.Group>
    </ActionDialog>
  );
}
