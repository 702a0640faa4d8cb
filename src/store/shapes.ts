// The stored shapes. They are a promise to users, so they borrow no type from the rest of the code.
// docs/reference/stored-format.md says how they may change.
import * as v from 'valibot';
import { isCommand } from '../midi/sound.ts';
import { isLegalDivision } from '../smf/header.ts';
import { ENCODINGS } from '../smf/text.ts';

export const REPEATED = 'repeats an earlier one';

type Schema<Value> = v.GenericSchema<Value>;

const between = (least: number, most: number): Schema<number> =>
  v.pipe(v.number(), v.minValue(least), v.maxValue(most));
const whole = (least: number, most = 2 ** 40): Schema<number> => v.pipe(between(least, most), v.integer());
const listOf = <Item>(item: Schema<Item>): Schema<readonly Item[]> => v.array(item);

/** A list in which no id comes twice. The issue is at the second one's. */
const listById = <Item extends { id: number | string }>(item: Schema<Item>): Schema<readonly Item[]> =>
  v.pipe(
    v.array(item),
    v.rawCheck<Item[]>(({ dataset, addIssue }) => {
      if (!dataset.typed) return;
      const [input, seen] = [dataset.value, new Set()];
      const key = input.findIndex(({ id }) => seen.size === seen.add(id).size);
      if (key < 0) return;
      const value = input[key];
      addIssue({
        message: REPEATED,
        path: [
          { type: 'array', origin: 'value', input, key, value },
          { type: 'object', origin: 'value', input: value, key: 'id', value: value.id },
        ],
      });
    }),
  );

const text = v.string();
const flag = v.optional(v.boolean());
const bytes: Schema<Uint8Array> = v.instance(Uint8Array);
const amount = between(0, Number.MAX_SAFE_INTEGER);
const dataByte = v.optional(whole(0, 127));
const channel = whole(0, 15);
const swing = v.optional(between(0, 1));
const range = v.object({ start: amount, end: amount });
const mix = v.object({ level: v.optional(between(0, 2)), muted: flag, solo: flag });
const commands = v.optional(listOf(v.custom<readonly number[]>(isCommand)));
const sound = {
  bankMsb: dataByte,
  bankLsb: dataByte,
  program: dataByte,
  commands,
  manualBank: v.optional(text),
};

const trackSettings = v.object({
  ...mix.entries,
  ...sound,
  sounds: v.optional(v.record(text, v.optional(v.object(sound)))),
  device: v.optional(text),
  channel: v.optional(channel),
  transpose: v.optional(between(-127, 127)),
  velocityScale: v.optional(amount),
  swing,
  stepLength: v.optional(amount),
  armed: flag,
  drums: flag,
  drumChannels: v.optional(listOf(channel)),
  instruments: v.optional(v.record(text, text)),
  channels: v.optional(v.record(text, v.optional(mix))),
  input: v.optional(
    v.object({ device: v.optional(text), channel: v.optional(channel), low: dataByte, high: dataByte }),
  ),
  arpeggiator: v.optional(
    v.object({
      on: v.boolean(),
      order: v.picklist(['up', 'down', 'both', 'played', 'random']),
      rate: between(1 / 16, 4),
      octaves: whole(1, 4),
      gate: between(0.01, 1),
      latch: v.boolean(),
      elapsed: v.optional(amount),
    }),
  ),
  transposes: v.optional(listOf(whole(0))),
  // Only in songs last saved in version 1, and read only by the migration.
  loopLength: v.optional(amount),
  passOf: v.optional(amount),
});

/** With the song's id, the key of some packed events. One key always means the same events. */
const eventsKey = text;

const pattern = v.object({
  id: whole(0),
  name: text,
  events: eventsKey,
  length: whole(1),
  stepLength: v.optional(between(Number.MIN_VALUE, 2 ** 40)),
  swing,
  program: dataByte,
  programLead: v.optional(whole(0)),
  follow: v.optional(v.object({ passes: whole(1), pattern: v.optional(whole(0)) })),
  variationOf: v.optional(whole(0)),
  period: v.optional(whole(1)),
  // Only in songs last saved in version 2, and read only by the migration.
  takenAt: v.optional(amount),
});

const clip = v.object({
  pattern: whole(0),
  start: whole(0),
  length: whole(1),
  offset: whole(0),
  tail: v.optional(whole(0)),
  fills: v.optional(listOf(range)),
});

const take = v.object({
  ...range.entries,
  name: text,
  events: eventsKey,
  pattern: v.optional(whole(0)),
  overdub: v.optional(v.object({ group: whole(0), onTrack: v.boolean() })),
});

const track = v.object({
  id: amount,
  seedId: v.optional(amount),
  end: amount,
  settings: trackSettings,
  events: eventsKey,
  patterns: v.optional(listById(pattern)),
  clips: v.optional(listOf(clip)),
  takes: v.optional(listOf(take)),
});

const scene = v.object({ name: text, slots: listOf(v.object({ track: whole(0), pattern: whole(0) })) });

const song = v.object({
  id: text,
  /** The version in which it was last saved. Absent before version 3. */
  version: v.optional(whole(3)),
  /** New with every save, so that a tab can tell when another has saved since it read the song. */
  revision: text,
  /** Milliseconds since 1970, as all stored times are. */
  savedAt: between(0, 8.64e15),
  /** Present while the song is among the recently deleted. */
  deletedAt: v.optional(amount),
  name: text,
  /** These two are for lists, which read no events. */
  notes: amount,
  millis: amount,
  encoding: v.picklist(ENCODINGS),
  encodingGuessed: flag,
  imported: v.boolean(),
  warnings: listOf(v.object({ kind: text, track: v.optional(amount), offset: amount, message: text })),
  loop: v.optional(range),
  looping: v.boolean(),
  loopFollows: flag,
  // 2 is only in songs last saved before version 3, and read only by the migration.
  format: v.picklist([0, 1, 2]),
  sequential: flag,
  division: v.pipe(v.number(), v.check(isLegalDivision, 'Invalid division')),
  headerExtra: v.optional(bytes),
  alienChunks: v.optional(listOf(v.object({ type: text, data: bytes, position: amount }))),
  portDevices: v.optional(listOf(v.object({ port: text, device: text }))),
  tracks: listById(track),
  scenes: v.optional(listOf(scene)),
  lengthSet: flag,
  soundBank: v.optional(text),
  seed: v.optional(whole(0)),
  transpose: v.optional(whole(-127, 127)),
  scale: v.optional(v.object({ root: whole(0, 11), name: text })),
});

/** A song with packed events by their keys. */
export const packedSong = v.object({ song, events: v.record(eventsKey, bytes) });

const afterSong = v.picklist(['wait', 'play']);

/** Until its program is chosen, nothing is sent. */
const program = v.object({ device: text, channel, ...sound });

const entry = v.object({
  id: text,
  songId: text,
  /** Absent, the setlist's own choice holds. */
  after: v.optional(afterSong),
  /** Semitones, added to the song's own. */
  transpose: v.optional(whole(-127, 127)),
  /** Multiplies the tempo. */
  speed: v.optional(between(0.25, 4)),
  /** Bars. */
  countIn: v.optional(whole(0, 99)),
  skipLeadIn: flag,
  /** For the player to read on Stage. */
  notes: v.optional(text),
  /** Sent when the entry is cued. */
  programs: v.optional(listOf(program)),
});

const row = { id: text, createdAt: amount, name: text };

/** When a song ends the next is cued. `after` says whether it then waits, or plays after the gap. */
export const setlist = v.object({ ...row, after: afterSong, gapSeconds: amount, entries: listById(entry) });

/** `device` is the output that it is sent to. */
export const dump = v.object({ ...row, messages: v.array(bytes), device: v.optional(text) });

export const setting = v.object({ key: text, value: v.unknown() });

/** In a backup, a sound bank's line, and each of those with its bytes. */
export const bank = v.object({ key: text, name: text, bankOffset: amount, complete: flag, size: amount });
export const bankPart = bytes;

type Stored<Shape extends v.GenericSchema> = Readonly<v.InferOutput<Shape>>;

export type StoredSong = Stored<typeof song>;
export type PackedSong = Stored<typeof packedSong>;
export type AfterSong = Stored<typeof afterSong>;
export type StoredProgram = Stored<typeof program>;
export type StoredEntry = Stored<typeof entry>;
export type StoredSetlist = Stored<typeof setlist>;
export type StoredDump = Stored<typeof dump>;
export type StoredSetting = Stored<typeof setting>;
