// The worker's half of `src/app/browser/worker-client.ts`.
import { messageOf } from '../src/common/text.ts';

/** An error's message survives the crossing only as plain data. */
export type Outcome = { readonly value: unknown } | { readonly error: string };

/** Offers an object's methods to the page. */
export function serve<Api extends Record<string, (...args: never[]) => unknown>>(api: Api): void {
  async function invoke(name: keyof Api | undefined, args: never[]): Promise<Outcome> {
    try {
      return { value: name === undefined ? undefined : await api[name](...args) };
    } catch (error) {
      return { error: messageOf(error) };
    }
  }
  // The build drops an entry's exports, so the bootstrap finds this on the global object.
  Object.assign(self, { invoke });
}

/** Sends the page something that it did not ask for, such as progress. */
export function push(value: unknown, transfer: Transferable[] = []): void {
  self.postMessage({ type: 'push', value }, { transfer });
}

/** Receives the ports that the page hands over, which cannot travel in a call. */
export function onPorts(receive: (ports: readonly MessagePort[]) => void): void {
  self.addEventListener('message', ({ data, ports }: MessageEvent<{ type: string }>) => {
    if (data.type === 'ports') receive(ports);
  });
}
