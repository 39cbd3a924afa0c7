import { expose, transferHandlers, type Endpoint } from 'comlink';

export interface Pingable {
  ping(): void;
}

// Comlink sends only an error's name, message and stack; ours also say which field or source is at fault.
const thrown = transferHandlers.get('throw')!;
transferHandlers.set('throw', {
  ...thrown,
  serialize(wrapper) {
    const [sent, transfers] = thrown.serialize(wrapper);
    const { isError, value } = sent as { isError: boolean; value: object };
    if (isError) Object.assign(value, (wrapper as { value: Error }).value);
    return [sent, transfers];
  },
});

/** The worker's end of a WorkerBridge. */
export function exposeToBridge<Api extends object>(api: Api, endpoint?: Endpoint): void {
  expose(Object.assign(api, { ping() {} } satisfies Pingable), endpoint);
}
