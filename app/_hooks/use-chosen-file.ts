import { useState } from 'react';
import { messageOf } from '@/lib/errors';
import type { ChosenFile } from '@/lib/feed/chosen-file';

export interface FileChoice {
  /** The last file that could be read, until it is closed. */
  file: ChosenFile | null;
  reading?: string;
  problem?: string;
  choose(file: File): void;
  close(): void;
}

let filesChosen = 0;

/** A file takes the stream's place only once `open` has read it. */
export function useChosenFile(open: (file: ChosenFile) => Promise<void>): FileChoice {
  const [state, setState] = useState<Pick<FileChoice, 'file' | 'reading' | 'problem'>>({ file: null });
  function choose(chosen: File): void {
    const next = { id: ++filesChosen, file: chosen };
    setState(({ file }) => ({ file, reading: chosen.name }));
    open(next).then(
      () => next.id === filesChosen && setState({ file: next }),
      (error) =>
        next.id === filesChosen &&
        setState(({ file }) => ({ file, problem: `${chosen.name}: ${messageOf(error)}` })),
    );
  }
  function close(): void {
    filesChosen++;
    setState({ file: null });
  }
  return { ...state, choose, close };
}
