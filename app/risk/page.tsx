import type { Metadata } from 'next';
import { guarded } from '../_components/guard.server';
import { RiskPage } from './risk-page';

export const metadata: Metadata = { title: 'Risk' };

export default guarded(() => <RiskPage />);
