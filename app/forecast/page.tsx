import type { Metadata } from 'next';
import type { ReactElement } from 'react';
import { ForecastPage } from './forecast-page';

export const metadata: Metadata = { title: 'Forecast' };

export default function Page(): ReactElement {
  return <ForecastPage />;
}
