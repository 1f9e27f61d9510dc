import { Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactElement, type ReactNode, useState } from 'react';
import { api, DateTime, hasCode, Loaded, type Schemas, t, unwrap } from '../../shared';
import { Fact, Facts } from '../kit/fact.views';
import { SLOW_MS } from '../kit/page.options';
import { Section } from '../kit/screen.view';
import { useAccount } from '../shell/account.context';
import { LockQuestion } from './protection.questions';
import { ReportDialog } from './report.dialog';

type Report = Schemas['PaymentReport'];

/** Null if there is none. */
async function findReport(id: string): Promise<Report | null> {
  try {
    return await unwrap(api.GET('/api/v1/transactions/{id}/report', { params: { path: { id } } }));
  } catch (error) {
    if (hasCode(error, 'not_found')) return null;
    throw error;
  }
}

interface Props {
  id: string;
  isFailed: boolean;
  /** Only for a payment that has no report. */
  children: ReactNode;
}

/** The customer's report on a payment that they sent, or the way to make one. */
export default function ReportSection({ id, isFailed, children }: Props): ReactElement {
  const [isNew, setNew] = useState(false);
  const query = useQuery({
    queryKey: ['report', id],
    queryFn: () => findReport(id),
    refetchInterval: ({ state }) => (state.data?.status === 'Open' ? SLOW_MS : false),
  });
  const show = (): Promise<unknown> => {
    setNew(true);
    return query.refetch({ throwOnError: true });
  };
  return (
    <Loaded query={query} rows={1}>
      {(report) =>
        report ? (
          <div ref={isNew ? takeFocus : undefined} tabIndex={-1} style={{ outline: 'none' }}>
            <Progress report={report} />
          </div>
        ) : (
          <>
            {children}
            {!isFailed && <ReportDialog id={id} onSent={show} />}
          </>
        )
      }
    </Loaded>
  );
}

/** The button that had it has gone. */
function takeFocus(element: HTMLElement | null): void {
  element?.focus({ preventScroll: true });
  element?.scrollIntoView({ block: 'center' });
}

function Progress({ report }: { report: Report }): ReactElement {
  const { reason, description, outcome, answer, createdAt, resolvedAt } = report;
  const canMoneyLeave = useAccount().wallets.some(({ status }) => status === 'Active');
  return (
    <Section title={t('report.yourReport')}>
      <Stack gap="sm">
        {reason === 'NotMine' && !outcome && canMoneyLeave && (
          <Stack className="card">
            <Text>{t('report.lockNow')}</Text>
            <LockQuestion />
          </Stack>
        )}
        <Facts>
          <Fact label={t('activity.status')}>{t(`report.${outcome ?? 'Open'}`)}</Fact>
          <Fact label={t('report.answer')}>{answer}</Fact>
          <Fact label={t('report.answered')}>{resolvedAt && <DateTime value={resolvedAt} />}</Fact>
          <Fact label={t('activity.reason')}>{t(`report.${reason}`)}</Fact>
          <Fact label={t('report.yourWords')}>{description}</Fact>
          <Fact label={t('report.reported')}>
            <DateTime value={createdAt} />
          </Fact>
        </Facts>
      </Stack>
    </Section>
  );
}
