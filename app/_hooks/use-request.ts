import { useActorRef, useSelector } from '@xstate/react';
import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import { useRecoilValue, type RecoilValueReadOnly } from '@/lib/state/recoil';
import { requestMachine, type RequestActor, type Work } from '@/lib/state/request-machine';

function useSending<Request, Result>(actor: RequestActor<Request, Result>, request: Request | null): void {
  useEffect(() => {
    if (request !== null) actor.send({ type: 'request', request });
  }, [actor, request]);
}

/** Keeps `work` answering the newest request. Null asks for nothing. */
export function useRequest<Request, Result>(
  work: Omit<Work<Request, Result>, 'onResult'>,
  request: Request | null,
  onResult: NoInfer<Work<Request, Result>['onResult']>,
): RequestActor<Request, Result> {
  const latest = useRef(onResult);
  useLayoutEffect(() => void (latest.current = onResult));
  const [machine] = useState(requestMachine<Request, Result>);
  const actor = useActorRef(machine, {
    input: { ...work, onResult: (result, answered) => latest.current(result, answered) },
  });
  useSending(actor, request);
  return actor;
}

/** Sends a Recoil value as the request. It is a component so that a change re-renders nothing but itself. */
export function Requests<Request, Result>({
  from,
  to,
}: {
  from: RecoilValueReadOnly<Request | null>;
  to: RequestActor<Request, Result>;
}): null {
  useSending(to, useRecoilValue(from));
  return null;
}

/** The last failure, until a result replaces it. */
export function useRequestError<Request, Result>(actor: RequestActor<Request, Result>): Error | undefined {
  return useSelector(actor, (snapshot) => snapshot.context.error);
}
