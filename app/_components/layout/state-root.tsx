'use client';
import { useEffect, type ReactElement, type ReactNode } from 'react';
import { RecoilRoot } from '@/lib/state/recoil';
import { keepFocus } from './keep-focus';

/** Above the pages, so that each keeps its inputs while the user visits another. */
export function StateRoot({ children }: { children: ReactNode }): ReactElement {
  useEffect(() => keepFocus(), []);
  return <RecoilRoot>{children}</RecoilRoot>;
}
