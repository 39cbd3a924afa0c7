import type { Metadata } from 'next';
import type { ReactElement } from 'react';
import { HeatmapPage } from './heatmap-page';

export const metadata: Metadata = { title: 'Heatmap' };

export default function Page(): ReactElement {
  return <HeatmapPage />;
}
