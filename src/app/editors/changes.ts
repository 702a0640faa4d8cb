// A song's tempo, meter and key changes and its markers, listed and edited as text.
import type { Ticks } from '../../common/units.ts';
import { patchMeta, setKey, setMeter, setTempo } from '../../song/edit/conductor.ts';
import { findMeta, type FoundMeta, Meta, metaEvent, textEvent } from '../../song/meta.ts';
import { meterMap } from '../../song/time/meter-map.ts';
import type { Song } from '../../song/song.ts';
import { parseTempo } from '../../song/time/tempo-input.ts';
import { keySignatureName } from '../../smf/song-info.ts';
import { decodeName, type Encoding } from '../../smf/text.ts';
import { meterText, parseKeySignature, parseMeter, tempoText } from './typed-values.ts';

export const CHANGE_KINDS = ['Tempo', 'Meter', 'Key', 'Marker'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

export interface Change {
  /** In song ticks. */
  readonly tick: Ticks;
  readonly text: string;
  /** More than one where several tracks state it. */
  readonly events: readonly FoundMeta[];
}

interface Rule {
  readonly type: number;
  read(payload: Uint8Array, encoding: Encoding): string;
  write(song: Song, tick: Ticks, text: string): Song;
}

const RULES: Readonly<Record<ChangeKind, Rule>> = {
  Tempo: {
    type: Meta.tempo,
    read: tempoText,
    write: (song, tick, text) => setTempo(song, tick, parseTempo(text)),
  },
  Meter: {
    type: Meta.timeSignature,
    read: meterText,
    write: (song, tick, text) => setMeter(song, tick, ...parseMeter(text)),
  },
  Key: {
    type: Meta.keySignature,
    read: (payload) => keySignatureName(payload) ?? '',
    write: (song, tick, text) => setKey(song, tick, ...parseKeySignature(text)),
  },
  Marker: {
    type: Meta.marker,
    read: decodeName,
    write(song, tick, text) {
      if (text.trim() === '') throw new RangeError('A marker needs a name.');
      return patchMeta(song, [], [textEvent(Math.round(tick), Meta.marker, text.trim())]);
    },
  },
};

export function listChanges(song: Song, kind: ChangeKind, encoding: Encoding): Change[] {
  const { type, read } = RULES[kind];
  const changes: { tick: Ticks; text: string; events: FoundMeta[] }[] = [];
  for (const found of findMeta(song, type)) {
    const text = read(found.payload, encoding);
    const last = changes.at(-1);
    if (kind === 'Marker' || last?.tick !== found.tick)
      changes.push({ tick: found.tick, text, events: [found] });
    else {
      last.events.push(found);
      // The last tempo or meter on a tick is the one played. The first key is the song's: see `songInfo`.
      if (kind !== 'Key') last.text = text;
    }
  }
  return changes;
}

export const removeChange = (song: Song, { events }: Change): Song => patchMeta(song, events, []);

/** Moves a change with its bytes as they are. It takes the place of any but a marker that is there already. */
export function moveChange(song: Song, kind: ChangeKind, { tick, events }: Change, to: Ticks): Song {
  if (to === tick) return song;
  const { type } = RULES[kind];
  const replaced = kind === 'Marker' ? [] : findMeta(song, type).filter((found) => found.tick === to);
  return patchMeta(song, [...events, ...replaced], [metaEvent(to, type, events[events.length - 1].payload)]);
}

/** Adds a change, or moves or rewrites `old`. A meter that is added or moved goes to the start of its bar. */
export function putChange(song: Song, kind: ChangeKind, tick: Ticks, text: string, old?: Change): Song {
  if (old?.tick === tick && old.text === text) return song;
  const rest = old ? removeChange(song, old) : song;
  const meter = meterMap(rest);
  const at = kind === 'Meter' && tick !== old?.tick ? meter.tickAt(meter.positionAt(tick).bar) : tick;
  return RULES[kind].write(rest, at, text);
}

const contentOf = ({ tick, text }: Change): string => `${tick} ${text}`;

/** Finds the changes of some rows again, after `edited` was put at a tick. One that it replaced is undefined. */
export function followChanges(
  rows: readonly Change[],
  { before, after }: Record<'before' | 'after', readonly Change[]>,
  edited: Change,
  tick: Ticks,
): (Change | undefined)[] {
  const known = new Set(before.map(contentOf));
  const put =
    after.find((change) => !known.has(contentOf(change))) ?? after.findLast((change) => change.tick <= tick);
  return rows.map((row) =>
    row === edited ? put : after.find((change) => change !== put && contentOf(change) === contentOf(row)),
  );
}
