import { useEffect, useState } from 'react';
import type { Shelf, ShelfEntry } from '@/lib/state/shelf';

export function useShelf<Value extends { version: number }>(shelf: Shelf<Value>): ShelfEntry<Value>[] {
  const [entries, setEntries] = useState<ShelfEntry<Value>[]>([]);
  useEffect(() => {
    const read = (): void => setEntries(shelf.list());
    read();
    return shelf.subscribe(read);
  }, [shelf]);
  return entries;
}
