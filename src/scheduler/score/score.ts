import { sameValues } from '../../common/collections.ts';
import type { Ticks } from '../../common/units.ts';
import { choosesSound, MOMENTARY } from '../../midi/controllers.ts';
import {
  channelOf,
  Control,
  dataLength,
  isHoldPedal,
  kindOf,
  type Message,
  Status,
} from '../../midi/messages.ts';
import { soundMessages } from '../../midi/sound.ts';
import { fingerprintOf } from '../../midi/sysex-effect.ts';
import { arpeggiatorOf } from '../../song/effects/arpeggiator.ts';
import { hasEffects } from '../../song/effects/chain.ts';
import { type Events, FileStatus, payloadOf } from '../../song/events.ts';
import { zoneOf } from '../../song/gear/mpe.ts';
import { type Destinations, deviceFor, soleChannel } from '../../song/gear/ports.ts';
import { hasChoice } from '../../song/gear/sound.ts';
import { isAllMeta } from '../../song/meta.ts';
import { channelsOf, outputChannels } from '../../song/notes.ts';
import { clipEvents, type Passes } from '../../song/patterns/clips.ts';
import { OpenLocks } from '../../song/patterns/locks.ts';
import { patternPasses, renderTimelines } from '../../song/render/render.ts';
import {
  audibility,
  type Clip,
  settingsIn,
  type Song,
  songEnd,
  type TickRange,
  type Track,
} from '../../song/song.ts';
import { choicesOf } from '../../song/render/sounds.ts';
import { erasePerformance } from '../../song/take/erase.ts';
import { type MeterMap, meterMap } from '../../song/time/meter-map.ts';
import { type TempoMap, tempoMap } from '../../song/time/tempo-map.ts';
import { devicesByChannel, type SchedulerSettings } from '../settings.ts';
import { type Barred, barredOn, type EntryProgram, NOTHING_BARRED, withPatchesBarred } from './barred.ts';
import { entryEvents } from './entry-feeds.ts';
import { overridingRows } from './mute.ts';
import { splitChannels, withoutChannels } from './split-channels.ts';
import { type WireEvents, wireEvents } from './wire-events.ts';

/** All that chooses a patch which needs more than a bank select and a program change. */
export interface PatchCommands {
  readonly channel: number;
  readonly messages: readonly Message[];
}

/** One track's messages for one device, in song ticks. */
export interface Feed extends WireEvents {
  /** Stays the same through edits. */
  readonly key: string;
  readonly trackId: number;
  readonly device: string;
  readonly audible: boolean;
  readonly barred: Barred;
  /** Whether its bank or program comes from the track's settings, which repeat it in case of a reset. */
  readonly fixedSound: boolean;
  readonly patches: readonly PatchCommands[];
  /** What its notes are for: to be sent, as they are or `transposed`; to be an arpeggiator's `keys`; or to transpose others. */
  readonly notes: 'sent' | 'transposed' | 'keys' | 'intervals';
  /** Changes when the track is transposed or put on another channel. */
  readonly pitch: string;
  /** True for what clips play, which is made a few passes at a time. */
  readonly repeats?: boolean;
  /** In a silent feed, the rows that would override what an audible one has set. */
  readonly overriding?: ReadonlySet<number>;
}

/** A track's patterns and clips, from which feeds are made as they are needed. */
export interface ClipSource extends Omit<Feed, keyof WireEvents> {
  readonly track: Track;
  readonly clips: readonly Clip[];
  readonly passes: Passes;
  readonly channels: readonly number[];
  /** Those of its channels that have a device of their own. */
  readonly apart: readonly (Pick<Feed, 'device' | 'barred'> & { readonly channel: number })[];
}

export const clipDevice = ({ device, apart }: ClipSource, channel: number): string =>
  apart.find((own) => own.channel === channel)?.device ?? device;

export interface FeedRow {
  readonly feed: Feed;
  readonly row: number;
}

/** A song made ready to play. */
export interface Score {
  readonly song: Song;
  /** The timelines. */
  readonly feeds: readonly Feed[];
  /** By track id, for each track that has a pattern. */
  readonly sources: ReadonlyMap<number, ClipSource>;
  /** The tracks whose notes go through effects. */
  readonly effected: readonly Track[];
  /** Where a track's clips and live keys play. */
  deviceOf(track: Track, channel?: number): string;
  readonly tempo: TempoMap;
  readonly meter: MeterMap;
  readonly end: Ticks;
  /** True when there is nothing to send, so that the transport is only a clock. */
  readonly empty: boolean;
  /** By track id, the count of bytes that Web MIDI cannot carry. */
  readonly unsendable: ReadonlyMap<number, number>;
}

export interface Routing {
  readonly settings: SchedulerSettings;
  readonly known: Destinations['known'];
  readonly programs?: readonly EntryProgram[];
  /** Tracks whose performance a recording is replacing just now. */
  readonly silenced: readonly number[];
  /** Given, they are replaced only here. */
  readonly punch?: TickRange;
  /** The tracks whose patterns a recording is replacing. */
  readonly silencedPatterns?: readonly number[];
}

/** Of the feed that holds a setlist entry's programs, which is no track's. */
const ENTRY_TRAITS = {
  trackId: -1,
  audible: true,
  barred: NOTHING_BARRED,
  fixedSound: true,
  notes: 'sent',
  pitch: '',
} as const;

/** What all of a track's feeds have in common. */
function traitsOf(
  song: Song,
  track: Track,
): Pick<Feed, 'trackId' | 'fixedSound' | 'patches' | 'notes' | 'pitch'> {
  const settings = settingsIn(song, track);
  const { transposes, transpose = 0, channel } = settings;
  const own = arpeggiatorOf(settings) ? 'keys' : hasEffects(song, track) ? 'transposed' : 'sent';
  return {
    trackId: track.id,
    fixedSound: hasChoice(track),
    patches: choicesOf(song, track).flatMap(({ channel, sound }) =>
      sound.commands ? { channel, messages: soundMessages(channel, sound) } : [],
    ),
    notes: transposes ? 'intervals' : own,
    pitch: `${transpose} ${channel}`,
  };
}

/** Leaves out of a track's patterns the channels that the mixer has silenced. */
function audiblePasses(passes: Passes, track: Track, isAudible: ReturnType<typeof audibility>): Passes {
  const silent = track.settings.channels
    ? outputChannels(track).filter((channel) => !isAudible(track, channel))
    : [];
  if (silent.length === 0) return passes;
  return (id) => {
    const pass = passes(id);
    const vary = pass?.vary;
    const heard = (events: Events): Events => withoutChannels(events, silent);
    return pass && { ...pass, events: heard(pass.events), vary: vary && ((turn) => heard(vary(turn))) };
  };
}

export const destinationsOf = (
  settings: SchedulerSettings,
  known: Destinations['known'],
): Required<Destinations> => ({
  output: settings.output,
  known,
  byChannel: devicesByChannel(settings, known),
});

export function compile(song: Song, routing: Routing): Score {
  const { settings, known, programs = [], silenced, punch, silencedPatterns } = routing;
  const bars = new Map<string, Barred>();
  function barredFor(device: string): Barred {
    const barred = bars.get(device) ?? barredOn(device, settings, programs);
    bars.set(device, barred);
    return barred;
  }
  const rendered = renderTimelines(song);
  const isAudible = audibility(song);
  const unsendable = new Map<number, number>();
  const destinations = destinationsOf(settings, known);
  const placedParts = rendered.tracks.flatMap((track, index) => {
    const replaced = silenced.includes(track.id);
    const { parts, skipped } = wireEvents(
      (replaced && punch ? erasePerformance(track, [punch]) : track).events,
    );
    if (skipped > 0) unsendable.set(track.id, skipped);
    const traits = traitsOf(song, song.tracks[index]);
    // The channels of an MPE zone are one part.
    const mayPart =
      (track.settings.channels || destinations.byChannel.length > 0) &&
      zoneOf(song, song.tracks[index]).members === 0;
    return parts.flatMap((whole) => {
      const placeOf = (channel?: number): { device: string; audible: boolean } => ({
        device: deviceFor(song, track, destinations, whole.port, channel),
        audible: isAudible(track, channel) && (!replaced || punch !== undefined),
      });
      const differs = (channel: number): boolean =>
        JSON.stringify(placeOf(channel)) !== JSON.stringify(placeOf());
      const apart = mayPart ? channelsOf(whole.events).filter(differs) : [];
      return splitChannels(whole, apart).map((part, place) => {
        const channel: number | undefined = apart[place - 1];
        const { device, audible } = placeOf(channel);
        const key = `${track.id} ${part.port}${channel === undefined ? '' : ` ${channel}`}`;
        return {
          part,
          key,
          device,
          audible,
          barred: withPatchesBarred(barredFor(device), traits.patches),
          ...traits,
        };
      });
    });
  });
  const feeds = placedParts.map(({ part, ...feed }, index): Feed => {
    if (feed.audible || part.controls.row.length === 0) return { ...part, ...feed };
    const [before, after] = [placedParts.slice(0, index), placedParts.slice(index)].map((others) =>
      others.filter(({ audible, device }) => audible && device === feed.device).map((other) => other.part),
    );
    const rows = overridingRows(part, [...before, ...after], before.length);
    return { ...part, ...feed, overriding: rows.size > 0 ? rows : undefined };
  });
  const deviceOf = (track: Track, channel = soleChannel(track)): string =>
    deviceFor(song, track, destinations, undefined, channel);
  const sources = new Map<number, ClipSource>();
  for (const track of song.tracks.filter(({ patterns }) => patterns?.length)) {
    const traits = traitsOf(song, track);
    const placeOf = (channel?: number): Pick<Feed, 'device' | 'barred'> => {
      const device = deviceOf(track, channel);
      return { device, barred: withPatchesBarred(barredFor(device), traits.patches) };
    };
    const channels = outputChannels(track);
    const apart = channels.filter(
      (channel) => deviceOf(track, channel) !== deviceOf(track) && zoneOf(song, track).members === 0,
    );
    sources.set(track.id, {
      ...traits,
      track,
      key: `${track.id} clips`,
      ...placeOf(),
      audible: isAudible(track) && !silencedPatterns?.includes(track.id),
      clips: track.clips ?? [],
      passes: audiblePasses(patternPasses(song, track), track, isAudible),
      channels,
      apart: apart.map((channel) => ({ channel, ...placeOf(channel) })),
    });
  }
  const empty =
    feeds.every(({ events }) => isAllMeta(events)) && song.tracks.every(({ clips }) => !clips?.length);
  for (const device of new Set(programs.map(({ device }) => device))) {
    const on = (own: { device: string }): boolean => own.device === device;
    const events = entryEvents(programs.filter(on), feeds.filter(on), tempoMap(song));
    feeds.push({ ...events, ...ENTRY_TRAITS, key: `entry ${device}`, device });
  }
  const end = songEnd(rendered);
  return {
    song,
    feeds,
    sources,
    effected: song.tracks.filter((track) => hasEffects(song, track)),
    deviceOf,
    tempo: tempoMap(song),
    meter: meterMap(song),
    end,
    empty,
    unsendable,
  };
}

/** What a track's clips send from one tick up to another, as `clipEvents` gives it. Muted, they send nothing. */
export function clipFeed(source: ClipSource, from: Ticks, to: Ticks, lastPasses = false): Feed {
  const { key, trackId, device, audible, barred, fixedSound, patches, notes, pitch, clips, passes } = source;
  const [part] = wireEvents(clipEvents(audible ? clips : [], passes, from, to, lastPasses)).parts;
  return {
    ...part,
    key,
    trackId,
    device,
    audible,
    barred,
    fixedSound,
    patches,
    notes,
    pitch,
    repeats: true,
  };
}

/** The locks that clips hold on a device just before a tick. */
export function locksAt(feeds: readonly Feed[], device: string, tick: Ticks): OpenLocks {
  const locks = new OpenLocks();
  for (const { events, controls } of feeds.filter((feed) => feed.repeats && feed.device === device))
    for (const row of controls.row)
      if (events.tick[row] < tick) locks.apply(events.status[row], payloadOf(events, row));
  return locks;
}

/** Puts each track's clip feeds after its timeline's, so that a tick's messages go in the order of the export. */
export function withClipFeeds(
  { feeds, sources }: Pick<Score, 'feeds' | 'sources'>,
  make: (source: ClipSource) => Feed | undefined,
): readonly Feed[] {
  if (sources.size === 0) return feeds;
  return feeds.flatMap((feed, index) => {
    const source = feeds[index + 1]?.trackId === feed.trackId ? undefined : sources.get(feed.trackId);
    const made = source && make(source);
    if (!made) return feed;
    const { apart } = source;
    const [rest, ...parts] = splitChannels(
      made,
      apart.map(({ channel }) => channel),
    );
    return [
      feed,
      { ...made, ...rest },
      ...apart.map(({ channel, ...place }, at) => ({
        ...made,
        ...parts[at],
        ...place,
        key: `${made.key} ${channel}`,
      })),
    ];
  });
}

/**
 * Whether a row is sent. A silent feed still sends its set-up, which other tracks may depend on, but nothing
 * that a player does with keys, wheels or pedals, and nothing that overrides an audible feed.
 */
export function isSent(
  {
    events,
    audible,
    barred,
    overriding,
    notes,
  }: Pick<Feed, 'events' | 'audible' | 'barred' | 'overriding' | 'notes'>,
  row: number,
): boolean {
  const kind = kindOf(events.status[row]);
  if (kind === FileStatus.meta || overriding?.has(row) || (notes === 'intervals' && kind < Status.control))
    return false;
  if (kind === FileStatus.sysex)
    return (
      !barred.sysex && !(barred.dumps.size > 0 && barred.dumps.has(fingerprintOf(payloadOf(events, row))))
    );
  if (barred.sounds & (1 << channelOf(events.status[row])) && choosesSound(kind, events.data1[row]))
    return false;
  if (
    kind === Status.control &&
    barred.commands?.some((own) => own.some((_, at) => isRunAt(events, row - at, own)))
  )
    return false;
  if (audible || kind === Status.program || kind === FileStatus.escape) return true;
  const controller = events.data1[row];
  const performed = controller === Control.modulation || MOMENTARY.includes(controller);
  return kind === Status.control && !performed && !isHoldPedal(kind, controller);
}

/** Whether the rows from `start` on are these messages. */
export const isRunAt = (events: Events, start: number, messages: readonly Message[]): boolean =>
  messages.every(
    (message, index) =>
      events.status[start + index] === message[0] &&
      sameValues(messageAt({ events }, start + index), message),
  );

export function messageAt({ events }: Pick<Feed, 'events'>, row: number): Message {
  const status = events.status[row];
  if (status >= FileStatus.sysex) return payloadOf(events, row);
  return dataLength(status) === 1
    ? [status, events.data1[row]]
    : [status, events.data1[row], events.data2[row]];
}
