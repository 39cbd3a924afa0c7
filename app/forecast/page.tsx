import type { Metadata } from 'next';
import { guarded } from '../_components/guard.server';
import { ForecastPage } from './forecast-page';

export const metadata: Metadata = { title: 'Forecast' };

export default guarded(() => <ForecastPage />);
