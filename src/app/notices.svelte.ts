import type { Clock } from '../../worker/clock.ts';

export interface Action {
  readonly label: string;
  run(): void;
}

export interface Notice {
  /** A new notice replaces the one with its key. The text is the key when none is given. */
  readonly key: string;
  readonly level: 'info' | 'warning' | 'error';
  readonly text: string;
  readonly action?: Action;
  /** The answers to a question. To dismiss it is to decline. */
  readonly answers?: readonly Action[];
  /** Stays until it is dismissed. Errors always do. */
  readonly lasting?: boolean;
}

type Options = Partial<Pick<Notice, 'key' | 'action' | 'lasting'>>;

/** Milliseconds. */
export const SHOWN_FOR = { info: 6000, warning: 12_000 };
const MAX_SHOWN = 4;

/** What the app has to tell the user. */
export class Notices {
  list = $state.raw<readonly Notice[]>([]);

  constructor(private readonly clock: Clock) {}

  info(text: string, options?: Options): void {
    this.show({ key: text, level: 'info', text, ...options });
  }

  warn(text: string, options?: Options): void {
    this.show({ key: text, level: 'warning', text, ...options });
  }

  error(text: string, options?: Options): void {
    this.show({ key: text, level: 'error', text, ...options });
  }

  /** It stays until it is answered. */
  ask(text: string, answers: readonly Action[], key = text): void {
    this.show({ key, level: 'warning', text, answers, lasting: true });
  }

  dismiss(key: string): void {
    if (this.list.some((notice) => notice.key === key))
      this.list = this.list.filter((notice) => notice.key !== key);
  }

  private show(notice: Notice): void {
    const others = this.list.filter(({ key }) => key !== notice.key);
    // An offer that waits for an answer, such as a rescued take, is never pushed out.
    const oldest = others.length < MAX_SHOWN ? undefined : others.find(({ lasting }) => !lasting);
    this.list = [...others.filter((other) => other !== oldest), notice];
    if (notice.level === 'error' || notice.lasting) return;
    this.clock.after(
      SHOWN_FOR[notice.level],
      () => (this.list = this.list.filter((other) => other !== notice)),
    );
  }
}
