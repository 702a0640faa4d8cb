// The menu and the keys of the arrangement's clips and bars.
import { carryBars, nudgeBars, removeBars } from '../../app/editors/bar-commands.ts';
import { extractPattern, makePattern, withNewPattern } from '../../app/editors/patterns.ts';
import type { Ticks } from '../../common/units.ts';
import { clipAt } from '../../song/patterns/clips.ts';
import { placeClip } from '../../song/edit/place-clips.ts';
import { setFill } from '../../song/edit/fills.ts';
import { hasFills } from '../../song/patterns/variation.ts';
import { meterMap } from '../../song/time/meter-map.ts';
import { noteCount } from '../../song/notes.ts';
import {
  type Clip,
  clipEnd,
  findPattern,
  findTrack,
  type Pattern,
  type TickRange,
  type Track,
} from '../../song/song.ts';
import { newMergeKey } from '../../song/history.ts';
import { runKey } from '../common/key-combo.ts';
import type { MenuItem } from '../common/overlays.svelte.ts';
import type { AppContext } from '../context.ts';
import { editPatternIn } from '../patterns/pattern-menu.ts';
import { type ClipHit, draggedClip, dragLabel } from './clip-drag.ts';

function barStart({ current }: AppContext, tick: Ticks, by = 0): Ticks {
  const meter = meterMap(current.song);
  return Math.round(meter.tickAt(Math.max(1, meter.positionAt(Math.max(0, tick)).bar + by)));
}

/** Puts a pattern, or a new one, over a range, or else once from a tick's bar line up to the next clip. */
export function placePattern(
  app: AppContext,
  track: Track,
  tick: Ticks,
  pattern?: Pattern,
  range?: TickRange,
): void {
  const before = track.clips?.findLast((clip) => clipEnd(clip) <= tick);
  const start = range?.start ?? Math.max(barStart(app, tick), before ? clipEnd(before) : 0);
  const room = (track.clips?.find((clip) => clip.start > start)?.start ?? Infinity) - start;
  const clipOf = ({ id, length }: Pattern): Clip => ({
    pattern: id,
    start,
    length: range ? range.end - start : Math.min(length, room),
    offset: 0,
  });
  if (pattern) return app.clips.place('Place pattern', track.id, clipOf(pattern));
  makePattern(app, track, 'New pattern', (old) => {
    const { song, id } = withNewPattern(old, track, undefined, false);
    const made = findPattern(findTrack(song, track.id), id);
    return { song: made ? placeClip(song, track.id, clipOf(made)) : song, id };
  });
}

/** The items for a place in a track's row. `line` is the grid line that is nearest to `tick`. */
export function clipItems(app: AppContext, track: Track, tick: Ticks, line: Ticks): MenuItem[][] {
  const { clips, current, tracks } = app;
  const { bars } = clips;
  const clip = clipAt(track.clips, tick);
  const range = clips.rangeAt(tick);
  const inBars = bars !== undefined && range === clips.range;
  const where = inBars ? 'these bars' : 'this section';

  function vary(within: TickRange): void {
    if (clip) clips.makeUnique(track, clip, within);
    editPatternIn(app, track);
  }
  function extract(within: TickRange): void {
    const mergeKey = newMergeKey();
    for (const other of tracks.with(track)) extractPattern(app, other, within, { mergeKey });
  }
  function fillItem({ start, offset, fills = [] }: Clip): MenuItem {
    const bar = inBars && range ? range : { start: barStart(app, tick), end: barStart(app, tick, 1) };
    const checked = fills.some(
      (fill) => fill.start < bar.end - start + offset && fill.end > bar.start - start + offset,
    );
    const run = (): boolean => current.edit('Set fill', (song) => setFill(song, bar, !checked, track.id));
    return { label: `Hold Fill in ${inBars ? 'these bars' : 'this bar'}`, checked, run };
  }
  const own: MenuItem[] = clip
    ? [
        { label: 'Edit the pattern', key: 'Enter', run: () => editPatternIn(app, track, clip.pattern) },
        ...(range ? [{ label: `Make a variation for ${where}`, run: () => vary(range) }] : []),
        ...(hasFills(findPattern(track, clip.pattern)?.events ?? track.events) ? [fillItem(clip)] : []),
        { label: 'Make unique', key: 'U', run: () => clips.makeUnique(track, clip) },
        {
          label: 'Split here',
          disabled: line <= clip.start || line >= clipEnd(clip),
          run: () => clips.split(track, clip, line),
        },
        { label: 'Copy clip', key: 'Ctrl+C', run: () => clips.copy(track, clip) },
        { label: 'Duplicate clip', key: 'Ctrl+D', run: () => clips.duplicate(track, clip) },
        { label: 'Delete clip', key: 'Delete', run: () => clips.remove(track, clip) },
      ]
    : [];
  const placing: MenuItem[] = [
    {
      label: range ? `Fill ${where} with` : 'Place a pattern',
      items: [
        ...(track.patterns ?? []).map((pattern) => ({
          label: pattern.name,
          run: () => placePattern(app, track, tick, pattern, range),
        })),
        { label: 'A new pattern', run: () => placePattern(app, track, tick, undefined, range) },
      ],
    },
    { label: 'Paste clip', key: 'Ctrl+V', run: () => clips.paste(track, barStart(app, tick)) },
    ...(range && noteCount(track.events) > 0
      ? [{ label: `Make a pattern of ${where}`, run: () => extract(clips.ticksOf(clips.barsOf(range))) }]
      : []),
  ];
  const barsTo = (last: Ticks): void =>
    clips.selectBars(
      clips.barsOf({
        start: Math.min(last, clips.range?.start ?? last),
        end: Math.max(last + 1, clips.range?.end ?? 0),
      }),
    );
  const ofBars: MenuItem[] = inBars
    ? [
        {
          label: 'Duplicate these bars in every track',
          run: () => carryBars(app, bars, bars.first + bars.count, true),
        },
        { label: 'Delete these bars from every track', run: () => removeBars(app, bars) },
      ]
    : [{ label: bars ? 'Select the bars up to here' : 'Select this bar', run: () => barsTo(tick) }];
  return [own, placing, ofBars];
}

/** Runs a key on the selected clip or bars, and returns whether it was one of theirs. */
export function takeClipKey(app: AppContext, event: KeyboardEvent): boolean {
  const { clips, current, engine } = app;
  const [{ clip, bars }, track, { tick }] = [clips, current.selectedTrack, engine.status];

  const neighbour = (by: number) => (): void => {
    const all = track?.clips ?? [];
    const next = clip
      ? all[all.indexOf(clip) + by]
      : (all.find((other) => clipEnd(other) > tick) ?? all.at(-1));
    if (track && next) clips.select(track.id, next);
  };
  const nudge = (track: Track, clip: Clip, by: number, edge?: ClipHit['edge']) => (): void => {
    const from = edge === 'end' ? clipEnd(clip) : clip.start;
    const moved = draggedClip({ clip, edge }, by > 0 ? barStart(app, from, 1) : barStart(app, from - 1));
    if (moved) clips.nudge(dragLabel({ clip, edge }, false), track, moved);
  };
  return runKey(event, {
    N: neighbour(1),
    P: neighbour(-1),
    B: () => clips.selectBars(clips.barsOf({ start: tick, end: tick })),
    ...(track && { 'Ctrl+V': () => clips.paste(track, barStart(app, tick)) }),
    ...(clips.sparesTracks && { Delete: () => undefined }),
    ...((clips.onClip || bars) && { Escape: () => clips.selectBars() }),
    ...(track &&
      clip && {
        ArrowLeft: nudge(track, clip, -1),
        ArrowRight: nudge(track, clip, 1),
        'Shift+ArrowLeft': nudge(track, clip, -1, 'end'),
        'Shift+ArrowRight': nudge(track, clip, 1, 'end'),
        '[': nudge(track, clip, -1, 'start'),
        ']': nudge(track, clip, 1, 'start'),
        X: () => clips.split(track, clip, tick),
        U: () => clips.makeUnique(track, clip),
        Enter: () => editPatternIn(app, track, clip.pattern),
        'Ctrl+C': () => clips.copy(track, clip),
        'Ctrl+X': () => (clips.copy(track, clip), clips.remove(track, clip)),
        'Ctrl+D': () => clips.duplicate(track, clip),
        Delete: () => clips.remove(track, clip),
      }),
    ...(bars && {
      ArrowLeft: () => nudgeBars(app, bars, -1),
      ArrowRight: () => nudgeBars(app, bars, 1),
      'Shift+ArrowLeft': () => clips.selectBars({ ...bars, count: Math.max(1, bars.count - 1) }),
      'Shift+ArrowRight': () => clips.selectBars({ ...bars, count: bars.count + 1 }),
      'Ctrl+D': () => carryBars(app, bars, bars.first + bars.count, true),
      Delete: () => removeBars(app, bars),
    }),
  });
}
