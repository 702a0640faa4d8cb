import { meterMap } from '../../song/time/meter-map.ts';
import type { AppContext } from '../context.ts';

interface Shortcut {
  /** As `comboOf` spells them. The first is the one shown. */
  readonly keys: readonly string[];
  readonly does: string;
  /** Whether holding the key down does it again. */
  readonly repeats?: boolean;
  run(app: AppContext): unknown;
  /** For one that acts only while its key is down. */
  release?(app: AppContext): unknown;
}

export function seekByBars({ current, engine, transport }: AppContext, count: number): void {
  const meter = meterMap(current.song);
  transport.seek(meter.tickAt(Math.max(1, meter.positionAt(engine.status.tick).bar + count)));
}

/** The keys that work everywhere. */
export const SHORTCUTS: readonly Shortcut[] = [
  { keys: ['Space'], does: 'Play or pause', run: ({ transport }) => transport.toggle() },
  { keys: ['Home'], does: 'Stop, and return to the start', run: ({ transport }) => transport.stop() },
  { keys: ['R'], does: 'Record', run: ({ recorder }) => recorder.toggle() },
  { keys: ['L'], does: 'Loop on or off', run: ({ transport }) => transport.toggleLoop() },
  {
    keys: ['K'],
    does: 'Metronome on or off',
    run: ({ devices }) => (devices.metronome.value = !devices.metronome.value),
  },
  { keys: [','], does: 'Back one bar', repeats: true, run: (app) => seekByBars(app, -1) },
  { keys: ['.'], does: 'Forward one bar', repeats: true, run: (app) => seekByBars(app, 1) },
  {
    keys: ['F'],
    does: 'Fill, while it is held',
    run: ({ launcher }) => launcher.setFill(true),
    release: ({ launcher }) => launcher.setFill(false),
  },
  {
    keys: ['Shift+C'],
    does: 'Play notes on the computer’s keys, or stop',
    run: ({ thru }) => (thru.computerKeys = !thru.computerKeys),
  },
  { keys: ['!'], does: 'Panic', run: ({ transport }) => transport.panic() },
  { keys: ['Ctrl+Z'], does: 'Undo', repeats: true, run: ({ current }) => current.undo() },
  { keys: ['Ctrl+Shift+Z', 'Ctrl+Y'], does: 'Redo', repeats: true, run: ({ current }) => current.redo() },
  { keys: ['Ctrl+S'], does: 'Save to the same file', run: ({ files }) => files.saveInPlace() },
  ...(['Arrangement', 'Piano roll', 'Steps', 'Events', 'Launcher', 'Mixer'] as const).map(
    (editor, index) => ({
      keys: [`${index + 1}`],
      does: `Go to the ${editor.toLowerCase()}`,
      run: ({ keyboard }: AppContext) => keyboard.enter(editor),
    }),
  ),
  { keys: ['?'], does: 'List the shortcuts', run: ({ view }) => (view.showShortcuts = !view.showShortcuts) },
];
