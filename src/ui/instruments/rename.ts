// Renaming a key or a controller where it is shown.
import type { NamedControl } from '../../instrument/instrument.ts';
import type { Names } from '../../instrument/names.ts';
import { addressOf } from '../../midi/parameters.ts';
import type { Track } from '../../song/song.ts';
import type { Point } from '../common/pointer.ts';
import type { AppContext } from '../context.ts';

function ask(app: AppContext, at: Point, label: string, text: string, rename: (name: string) => void): void {
  const take = (name: string): void => {
    if (name === '') throw new RangeError('Type a name.');
    rename(name);
  };
  app.overlays.prompt = { at, label, text, take };
}

/** For the selected track. `channel` is one of its own. */
export function askForKeyName(
  app: AppContext,
  { channel, names }: { channel: number; names: Names },
  key: number,
  at: Point,
): void {
  const [{ instruments }, track] = [app, app.subject.owner];
  ask(app, at, `Name of key ${key}`, names.key(key), (name) =>
    instruments.nameKey(instruments.channelOf(track, channel), instruments.of(track, channel), key, name),
  );
}

export function askForControlName(
  app: AppContext,
  track: Track,
  channel: number,
  control: NamedControl,
  at: Point,
): void {
  ask(app, at, `Name of ${addressOf(control)}`, control.name, (name) =>
    app.instruments.nameControl(app.instruments.channelOf(track, channel), { ...control, name }),
  );
}
