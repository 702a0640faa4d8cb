import { messageOf } from '../../common/text.ts';
import { type Database, libraryId } from '../../store/database.ts';
import { NewerFormat } from '../../store/format.ts';
import { Emitter } from '../emitter.ts';
import type { Environment } from '../environment.ts';

type Topic = 'songs' | 'setlists' | 'dumps';

const MAX_TRIES = 5;

/** Why storage failed, as a sentence for the user. */
export function causeOf(error: unknown): string {
  if (error instanceof NewerFormat)
    return 'The library belongs to a newer version of Tickwire, and is left untouched. Reload to update.';
  if (error instanceof DOMException && error.name === 'QuotaExceededError')
    return 'The browser’s storage is full.';
  return `The browser’s storage is unavailable (${messageOf(error).replace(/\.$/, '')}).`;
}

/** The database, shared with the app's other tabs. */
export class Storage {
  /** Fires when this tab or another has written something. */
  readonly changed = new Emitter<{ topic: Topic; here: boolean }>();
  /** Fires when the database turns out to have been cleared, before any task runs on the new one. */
  readonly cleared = new Emitter();
  /** How often that has happened. */
  clearings = $state(0);
  /** Why the database cannot be opened, while it cannot. */
  problem = $state<string>();
  /** Whether the browser has promised not to clear the library when it runs short of space. */
  persistent = $state(false);

  private database: Database | undefined;
  private id: string | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private askedToPersist = false;

  constructor(private readonly environment: Environment['database']) {
    environment.tabs.onmessage = ({ data }: MessageEvent<Topic>) =>
      this.changed.emit({ topic: data, here: false });
    this.persist(false);
    $effect(() => () => {
      environment.tabs.close();
      this.database?.close();
    });
  }

  /** Tasks run one at a time in the order given, so a read sees every write that was asked for before it. */
  run<Result>(task: (database: Database) => Promise<Result>): Promise<Result> {
    const result = this.queue.then(() => this.connect()).then(task);
    this.queue = result.catch(() => undefined);
    return result;
  }

  announce(topic: Topic): void {
    this.changed.emit({ topic, here: true });
    this.environment.tabs.postMessage(topic);
    // Some browsers ask the user, so this waits until there is something to keep.
    if (!this.askedToPersist) this.persist((this.askedToPersist = true));
  }

  private persist(ask: boolean): void {
    void this.environment.persistent(ask).then((granted) => (this.persistent ||= granted));
  }

  private async open(): Promise<Database> {
    const database: Database = await this.environment.open(() => {
      this.database = undefined;
      // Opening it again shows whether the data is still there. A failure is kept as the `problem`.
      this.queue = this.queue
        .then(() => {
          // It may have closed while it was still being opened.
          if (this.database === database) this.database = undefined;
          return this.connect();
        })
        .catch(() => undefined);
    });
    const [known, id] = [this.id, await libraryId(database)];
    this.id = id ?? known;
    if (known !== undefined && id !== known) {
      this.persistent = this.askedToPersist = false;
      this.clearings++;
      this.cleared.emit();
    }
    return database;
  }

  /** Chromium aborts an opening that comes while it is still clearing the data. */
  private async openPatiently(): Promise<Database> {
    for (let tries = 1; ; tries++) {
      try {
        return await this.open();
      } catch (error) {
        if (tries === MAX_TRIES || !(error instanceof DOMException && error.name === 'AbortError'))
          throw error;
      }
    }
  }

  private async connect(): Promise<Database> {
    try {
      this.database ??= await this.openPatiently();
      this.problem = undefined;
      return this.database;
    } catch (error) {
      this.problem = causeOf(error);
      throw error;
    }
  }
}
