import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import { api, ApiProblem, hasCode, unwrap } from '../../../shared';
import { balanceOf, balanceProblem } from '../balance.rules';
import { type BankAccount, PROGRESS_MS, readStatement, type Statement } from '../bank.queries';
import { isXml, lastDayOf, textOf } from '../file.rules';

const MAX_FILE_BYTES = 50 * 1024 * 1024;

export interface Upload {
  file: File;
  /** It is no XML, and so can only be read as CSV. */
  isText?: boolean;
  lastDay?: string;
  /** As typed, for a CSV file with no balance column. */
  closing?: { balance: string; date: string };
  /** `later`: it builds on a file before it, so only its import can tell whether it adds up. */
  step:
    'chosen' | 'incomplete' | 'checking' | 'checked' | 'later' | 'sending' | 'stored' | 'refused' | 'unknown';
  statement?: Statement;
  error?: unknown;
}

interface Uploads {
  /** Oldest first. */
  uploads: Upload[];
  isBusy: boolean;
  choose: (files: File[]) => void;
  setClosing: (file: File, closing: Upload['closing']) => void;
  remove: (file: File) => void;
  preview: () => void;
  importAll: () => void;
}

export const isReady = ({ step }: Upload): boolean => step === 'checked' || step === 'later';

function inOrder(uploads: Upload[]): Upload[] {
  const keyOf = ({ closing, lastDay, file }: Upload): string =>
    `${closing?.date ?? lastDay ?? '9999'} ${file.name}`;
  return uploads.toSorted((one, other) => keyOf(one).localeCompare(keyOf(other), 'en', { numeric: true }));
}

async function lookInto({ file, closing }: Upload, { csv }: BankAccount): Promise<Upload> {
  const refused = (detail: string): Upload => ({
    file,
    step: 'refused',
    error: new ApiProblem(400, { detail }),
  });
  if (file.size > MAX_FILE_BYTES) return refused('A statement has up to 50 MB.');
  const bytes = await file.arrayBuffer().catch(() => undefined);
  if (!bytes) return refused('The file has been changed or moved. Choose it again.');
  const text = textOf(new Uint8Array(bytes), csv?.charset);
  const isText = !isXml(text);
  const lastDay = lastDayOf(text, csv);
  const needsClosing = isText && csv && !csv.balance;
  return {
    file,
    isText,
    lastDay,
    step: 'chosen',
    ...(needsClosing && { closing: closing ?? { balance: '', date: lastDay ?? '' } }),
  };
}

function send(
  { file, closing }: Upload,
  { id, currency }: BankAccount,
  dryRun: 'true' | 'false',
): Promise<Statement> {
  const query = {
    dryRun,
    fileName: file.name.slice(0, 200),
    ...(closing && { closingBalance: balanceOf(closing.balance, currency), closingDate: closing.date }),
  };
  return unwrap(
    api.POST('/api/v1/admin/bank/accounts/{id}/statements', {
      params: { path: { id }, query },
      headers: { 'Content-Type': 'application/octet-stream' },
      body: file.name,
      bodySerializer: () => file,
    }),
  );
}

/** Previews and imports files one after another, since each must add up with all that came before it. */
export function useUploads(account: BankAccount): Uploads {
  const [uploads, setUploads] = useState<Upload[]>([]);
  const queryClient = useQueryClient();
  const isShown = useRef(true);
  useEffect(() => {
    isShown.current = true;
    return () => void (isShown.current = false);
  }, []);
  const update = (file: File, change: Partial<Upload>): void =>
    setUploads((all) => all.map((each) => (each.file === file ? { ...each, ...change } : each)));

  async function preview(given: Upload[]): Promise<void> {
    const looked: Upload[] = [];
    for (const each of given) looked.push(each.step === 'stored' ? each : await lookInto(each, account));
    const all = inOrder(looked);
    setUploads(all);
    let followsAnother = false;
    for (const upload of all.filter(({ step }) => step === 'chosen')) {
      const { file, closing } = upload;
      if (!isShown.current) return;
      if (closing && (!closing.date || balanceProblem(closing.balance, account.currency))) {
        update(file, { step: 'incomplete' });
        followsAnother = true;
        continue;
      }
      update(file, { step: 'checking' });
      try {
        const statement = await send(upload, account, 'true');
        // Its figures would count the lines, or miss the numbers, of the files before it.
        update(file, followsAnother ? { step: 'later' } : { step: 'checked', statement });
        followsAnother ||= statement.newLines > 0;
      } catch (error) {
        update(
          file,
          followsAnother && hasCode(error, 'statement_does_not_add_up')
            ? { step: 'later' }
            : { step: 'refused', error },
        );
        followsAnother = true;
      }
    }
  }

  /** Whether the next file can follow it. */
  async function importOne(upload: Upload): Promise<boolean> {
    const { file } = upload;
    update(file, { step: 'sending' });
    let statement: Statement;
    try {
      statement = await send(upload, account, 'false');
    } catch (error) {
      update(file, {
        step: error instanceof ApiProblem && error.isRefusal ? 'refused' : 'unknown',
        statement: undefined,
        error,
      });
      return false;
    }
    update(file, { step: 'stored', statement });
    while (statement.id && statement.status === 'Booking' && isShown.current) {
      await new Promise((resolve) => setTimeout(resolve, PROGRESS_MS));
      const before = statement;
      statement = await readStatement(statement.id).catch(() => before);
      update(file, { statement });
    }
    return statement.status === 'Booked' && isShown.current;
  }

  async function importAll(): Promise<void> {
    for (const upload of uploads.filter(isReady)) if (!(await importOne(upload))) return;
  }

  const work = useMutation({
    mutationFn: (job: () => Promise<void>) => job(),
    onSettled: () => void queryClient.invalidateQueries(),
  });
  return {
    uploads,
    isBusy: work.isPending,
    choose: (files) => work.mutate(() => preview(files.map((file) => ({ file, step: 'chosen' })))),
    setClosing: (file, closing) =>
      update(file, { closing, step: 'chosen', statement: undefined, error: undefined }),
    remove: (file) => work.mutate(() => preview(uploads.filter((each) => each.file !== file))),
    preview: () => work.mutate(() => preview(uploads)),
    importAll: () => work.mutate(importAll),
  };
}
