import type { Metadata } from 'next';
import { guarded } from '../_components/guard.server';
import { HeatmapPage } from './heatmap-page';

export const metadata: Metadata = { title: 'Heatmap' };

export default guarded(() => <HeatmapPage />);
