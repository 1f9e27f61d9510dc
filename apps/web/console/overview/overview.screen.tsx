import type { ReactElement } from 'react';
import { Page } from '../kit';

export default function OverviewScreen(): ReactElement {
  return <Page title="Overview">{null}</Page>;
}
