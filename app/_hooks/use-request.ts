import { useActorRef, useSelector } from '@xstate/react';
import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import { requestMachine, type RequestActor, type Work } from '@/lib/state/request-machine';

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
  useEffect(() => {
    if (request !== null) actor.send({ type: 'request', request });
  }, [actor, request]);
  return actor;
}

/** The last failure, until a result replaces it. */
export function useRequestError<Request, Result>(actor: RequestActor<Request, Result>): Error | undefined {
  return useSelector(actor, (snapshot) => snapshot.context.error);
}
