import type { RecordedLabels } from '../../../transaction/src';
import type { EnteredLabels } from '../../../wallet/src';

/** Entries are sealed, and the transactions that people are shown are not. So each must still say what its entries say. */
export async function* mislabelled(
  pages: AsyncIterable<EnteredLabels[]>,
  recordsOf: (ids: string[]) => Promise<RecordedLabels[]>,
): AsyncGenerator<string> {
  for await (const page of pages) {
    const records = new Map((await recordsOf(page.map(({ id }) => id))).map((each) => [each.id, each]));
    for (const entered of page) {
      // The match with the postings names one that is missing.
      const recorded = records.get(entered.id);
      const differing = recorded ? [...differences(recorded, entered)] : [];
      if (differing.length > 0)
        yield `Transaction ${entered.id} differs from its entries in ${differing.join(', ')}.`;
    }
  }
}

function* differences(recorded: RecordedLabels, entered: EnteredLabels): Generator<string> {
  for (const name of ['description', 'reference'] as const) if (entered[name] !== recorded[name]) yield name;
  for (const name of ['type', 'senderCustomerNumber', 'receiverCustomerNumber'] as const)
    if (entered[name] !== null && entered[name] !== recorded[name]) yield name;
  if (
    ![null, recorded.senderCustomerNumber, recorded.receiverCustomerNumber].includes(
      entered.eitherCustomerNumber,
    )
  )
    yield "its customer's number";
}
