import type { Environment } from '../environment.ts';

const KEY = 'tickwire-sending';

type Sending = readonly (readonly [device: string, name: string])[];

/**
 * Notes which dumps are on their way, for when this page does not live to say how they ended. The note is written under
 * a lock, so a page that gets the lock and finds one knows that its writer is gone.
 */
export class Unfinished {
  private held: Promise<() => void> | undefined;

  constructor(
    private readonly database: Pick<Environment['database'], 'lock'>,
    private readonly cutShort: (sending: Sending) => void,
  ) {
    void this.lock().then((release) => release());
  }

  note(sending: Sending): void {
    const held = (this.held ??= this.lock());
    if (sending.length === 0) this.held = undefined;
    void held.then((release) => {
      this.swap(sending);
      if (sending.length === 0) release();
    });
  }

  private async lock(): Promise<() => void> {
    const release = await this.database.lock(KEY);
    this.cutShort(this.swap([]));
    return release;
  }

  /** Returns the note that it replaces. */
  private swap(sending: Sending): Sending {
    try {
      const old = localStorage.getItem(KEY);
      if (sending.length > 0) localStorage.setItem(KEY, JSON.stringify(sending));
      else localStorage.removeItem(KEY);
      return JSON.parse(old ?? '[]') as Sending;
    } catch {
      // The browser may block site data.
      return [];
    }
  }
}
