import { Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { formatDate, Loaded } from '../../../shared';
import { Section, TextLink } from '../../kit';
import { currenciesOf, useAccounts, useReport } from '../bank.queries';
import { CoverSums, Verdict } from './report.views';

/** One for each currency that has a bank account, so that no shortfall hides behind the overview's choice of one. */
export function SurplusSections(): ReactNode {
  return currenciesOf(useAccounts().data ?? []).map((currency) => (
    <Surplus key={currency} currency={currency} />
  ));
}

function Surplus({ currency }: { currency: string }): ReactElement {
  return (
    <Section
      title={`${currency} at the bank`}
      actions={
        <TextLink to="/bank/report" filters={{ currency }} className="small">
          Open the report
        </TextLink>
      }
    >
      <Loaded query={useReport(currency)} rows={4}>
        {(report) => {
          const [oldest] = report.accounts.map(({ closingDate }) => closingDate ?? '').sort();
          return (
            <>
              <CoverSums report={report} />
              <Text component="div" size="xs" c="dimmed">
                <Verdict report={report} />{' '}
                {oldest ? `Statements up to ${formatDate(oldest)}.` : 'An account has no statement.'} Open
                lines: {report.onlyAtBank.count}.
              </Text>
            </>
          );
        }}
      </Loaded>
    </Section>
  );
}
