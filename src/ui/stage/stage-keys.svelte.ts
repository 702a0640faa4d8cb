import type { Deps } from '../../app/core.ts';
import type { RemoteActions } from '../../app/remote/actions.ts';
import type { SetlistPlayer } from '../../app/setlist/setlist.svelte.ts';
import type { Stage } from '../../app/stage/stage.svelte.ts';
import type { Millis } from '../../common/units.ts';
import { comboOf } from '../common/key-combo.ts';

/** How long a key that would end the song waits for its second press. */
const CONFIRM_WITHIN: Millis = 1500;

/** Page-turning pedals send the arrow and page keys. */
const KEYS = {
  toggle: ['Space', 'MediaPlayPause'],
  play: ['Enter', 'MediaPlay'],
  stop: ['Home', 'MediaStop', 'MediaPause'],
  next: ['ArrowRight', 'ArrowDown', 'PageDown', 'MediaTrackNext'],
  previous: ['ArrowLeft', 'ArrowUp', 'PageUp', 'MediaTrackPrevious'],
  loop: ['L'],
  panic: ['!'],
  leave: ['Escape'],
} as const;
type Command = keyof typeof KEYS;

const ENDS_SONG: Partial<Record<Command, string>> = {
  toggle: 'pause',
  stop: 'stop',
  next: 'go to the next song',
  previous: 'go to the previous song',
  leave: 'leave Stage',
};

/** The keys on Stage. No one press can end a song that is playing, and no key edits. */
export class StageKeys {
  constructor(
    private readonly deps: Deps<'clock' | 'transport' | 'view'> & {
      remoteActions: RemoteActions;
      setlist: SetlistPlayer;
      stage: Stage;
    },
  ) {}

  /** What a second press of the last key would do. */
  asking = $state<string>();
  private cancel: (() => void) | undefined;
  private tabbed = false;

  onpointerdown(): void {
    this.tabbed = false;
  }

  /** Returns true for each key that the browser and the rest of the app are not to see. */
  take(event: KeyboardEvent): boolean {
    const combo = comboOf(event);
    this.tabbed ||= combo.endsWith('Tab');
    const onButton = this.tabbed && event.target instanceof HTMLButtonElement;
    const closes = combo === 'Escape' && document.querySelector('[popover]:popover-open');
    if (combo.endsWith('Tab') || combo === 'F11' || closes || (onButton && combo === 'Enter')) return false;
    if (event.repeat || ['Shift', 'Control', 'Alt', 'Meta'].includes(event.key)) return true;
    const command = (Object.keys(KEYS) as Command[]).find((name) => KEYS[name].some((key) => key === combo));
    // In the gap between two songs, Space only starts the next one sooner.
    const interrupts = command === 'toggle' ? this.deps.transport.running : this.deps.setlist.underWay;
    const question = command && interrupts ? ENDS_SONG[command] : undefined;
    const confirmed = question === undefined || question === this.asking;
    this.cancel?.();
    this.asking = confirmed ? undefined : question;
    if (!confirmed) this.cancel = this.deps.clock.after(CONFIRM_WITHIN, () => (this.asking = undefined));
    else if (command) this.run(command);
    else if (/^\d$/.test(combo))
      document.querySelectorAll<HTMLElement>('[data-part]')[(Number(combo) + 9) % 10]?.click();
    return true;
  }

  private run(command: Command): void {
    const { remoteActions, stage, view } = this.deps;
    if (command === 'leave') view.stage = false;
    else if (command === 'loop') stage.toggleLoop();
    else remoteActions.run(command);
  }
}
