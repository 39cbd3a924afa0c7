// The only way into Recoil; the linter refuses any other.
import React from 'react';

const INTERNALS = '__SECRET_INTERNALS_DO_NOT_USE_OR_YOU_WILL_BE_FIRED';

// Recoil reads this only to learn whether useSyncExternalStore exists, and React 19 has removed it.
if (!(INTERNALS in React)) {
  const current = { useSyncExternalStore: React.useSyncExternalStore };
  Object.defineProperty(React, INTERNALS, {
    value: { ReactCurrentDispatcher: { current }, ReactCurrentOwner: {} },
  });
}

import { RecoilEnv, selector, type GetRecoilValue, type RecoilValueReadOnly } from 'recoil';

// Hot reloading and server rendering both evaluate a module more than once.
RecoilEnv.RECOIL_DUPLICATE_ATOM_KEY_CHECKING_ENABLED = false;

/** A selector that keeps only its latest result. By default one would keep every slider position for ever. */
export function derived<T>(key: string, compute: (get: GetRecoilValue) => T): RecoilValueReadOnly<T> {
  return selector({
    key,
    get: ({ get }) => compute(get),
    cachePolicy_UNSTABLE: { eviction: 'most-recent' },
    dangerouslyAllowMutability: true,
  });
}

export {
  atom,
  RecoilRoot,
  useRecoilCallback,
  useRecoilState,
  useRecoilValue,
  useSetRecoilState,
} from 'recoil';
export type { RecoilState, RecoilValueReadOnly } from 'recoil';
