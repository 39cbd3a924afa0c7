import type { Metadata } from 'next';
import type { ReactElement } from 'react';
import { RiskPage } from './risk-page';

export const metadata: Metadata = { title: 'Risk' };

export default function Page(): ReactElement {
  return <RiskPage />;
}
