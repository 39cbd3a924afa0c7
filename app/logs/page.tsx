import type { Metadata } from 'next';
import { guarded } from '../_components/guard.server';
import { LogsPage } from './logs-page';

export const metadata: Metadata = { title: 'Logs' };

export default guarded(() => <LogsPage />);
