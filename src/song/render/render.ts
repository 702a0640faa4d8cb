// Applies track settings to events. Playback and export both go through here, so they cannot disagree.
import type { Ticks } from '../../common/units.ts';
import { type Defaults, registerOf } from '../../midi/controllers.ts';
import { channelOf, Control, isChannelStatus, isNoteOn, kindOf, Status } from '../../midi/messages.ts';
import { routedMessage } from '../../midi/route.ts';
import { KEY_SLOTS, keySlot } from '../../midi/sounding.ts';
import { arpeggiated, arpeggiatorOf } from '../effects/arpeggio.ts';
import { seedOf } from '../patterns/chance.ts';
import { type Passes, wholePass } from '../patterns/clips.ts';
import { drumChanges, drumChannels, drumRows } from '../gear/drums.ts';
import { type Events, EventsBuilder, payloadOf } from '../events.ts';
import { levelled, levelsOf, volumeEntries } from './levels.ts';
import { memoize } from '../../common/memo.ts';
import { notesOf, outputChannels } from '../notes.ts';
import {
  findPattern,
  settingsIn,
  type Song,
  songEnd,
  type Track,
  type TrackSettings,
  withEvents,
} from '../song.ts';
import { swung } from '../effects/swing.ts';
import { tempoMap } from '../time/tempo-map.ts';
import { optionsOf, type Turn, varied } from '../patterns/variation.ts';

/** `channels` are those on which the track's own sound is chosen, and `entries` when its clips first play on each. */
function routed(
  events: Events,
  settings: TrackSettings,
  isDrum: ((row: number) => boolean) | undefined,
  channels: readonly number[] = [],
  entries: readonly (readonly [channel: number, tick: Ticks])[] = [],
): Events {
  const { bankMsb, bankLsb, program } = settings;
  const out = new EventsBuilder(events.length);
  const waiting = new Set(channels);
  const chooseSound = (tick: Ticks, channel: number): void => {
    if (bankMsb !== undefined) out.add(tick, Status.control | channel, Control.bankMsb, bankMsb);
    if (bankLsb !== undefined) out.add(tick, Status.control | channel, Control.bankLsb, bankLsb);
    if (program !== undefined) out.add(tick, Status.program | channel, program, 0);
  };
  for (const channel of waiting) chooseSound(0, channel);
  const fixedBanks: Defaults = { [Control.bankMsb]: bankMsb, [Control.bankLsb]: bankLsb };
  const routes = [
    { ...settings, drums: [] },
    { ...settings, drums: [], transpose: 0 },
  ];
  // A note's release and key pressure go where its note-on went, even if the part has changed since.
  const struckAsDrum = new Int8Array(KEY_SLOTS).fill(-1);

  for (let i = 0; i < events.length; i++) {
    if (!isChannelStatus(events.status[i])) {
      out.copy(events, i);
      continue;
    }
    const slot = keySlot(events.status[i], events.data1[i]);
    if (isDrum && (isNoteOn(events.status[i], events.data2[i]) || struckAsDrum[slot] < 0))
      struckAsDrum[slot] = Number(isDrum(i));
    const route = routes[isDrum ? struckAsDrum[slot] : 0];
    const message = routedMessage(route, events.status[i], events.data1[i], events.data2[i]);
    if (!message) continue;
    const [status, data1, data2] = message;
    const tick = events.tick[i];
    const kind = kindOf(status);
    // A file's reset sysex may have wiped the choice made at tick 0, so the first note repeats it.
    if (kind === Status.noteOn && waiting.delete(channelOf(status)) && tick > 0)
      chooseSound(tick, channelOf(status));
    if (kind === Status.program && program !== undefined) chooseSound(tick, channelOf(status));
    else
      out.add(
        tick,
        status,
        data1,
        fixedBanks[registerOf(status, data1)] ?? data2,
        kind === Status.control ? payloadOf(events, i) : undefined,
      );
  }
  for (const [channel, tick] of entries) if (tick > 0) chooseSound(tick, channel);
  return out.build();
}

const rendered = memoize<Events, Map<string, Events>>(() => new Map());
/** Copies of a pattern share their events, but not their settings. */
const MAX_RECIPES = 2;

/** Remembers what was made of some events, so that an edit of one track costs the others nothing. */
function remembered(events: Events, recipe: unknown, make: () => Events): Events {
  const [known, key] = [rendered(events), JSON.stringify(recipe)];
  if (known.size >= MAX_RECIPES && !known.has(key)) known.clear();
  const made = known.get(key) ?? make();
  known.set(key, made);
  return made;
}

/** The settings that change messages, or undefined if there are none. */
function routeOf({ channel, transpose, velocityScale, bankMsb, bankLsb, program }: TrackSettings): unknown {
  const route = [
    channel,
    transpose || undefined,
    velocityScale === 1 ? undefined : velocityScale,
    bankMsb,
    bankLsb,
    program,
  ];
  return route.some((value) => value !== undefined) ? route : undefined;
}

/** Gives one pass of each of a track's patterns, as it is sent; or, given `settings` of none, as it is written. */
export function patternPasses(song: Song, track: Track, given?: TrackSettings): Passes {
  const settings = given ?? settingsIn(song, track);
  const [route, levels] = [routeOf(settings), given ? undefined : levelsOf(song, track)];
  const drums = settings.transpose ? drumChannels(song, track) : undefined;
  const sixteenth = tempoMap(song).tickAtQuarters(0.25);
  const arpeggiator = arpeggiatorOf(settings);
  const seed = seedOf(song, track);
  return (id) => {
    const pattern = findPattern(track, id);
    if (!pattern) return undefined;
    const { length, swing = 0.5, stepLength = sixteenth, program, programLead = 0 } = pattern;
    const play = (turn?: Turn): Events => {
      let events = varied(pattern.events, stepLength, seed, turn);
      if (arpeggiator)
        events = arpeggiated(events, arpeggiator, 4 * sixteenth, length, seed + (turn?.pass ?? 0));
      const pass = wholePass(events, length, swing, stepLength);
      const isDrum = drums && ((row: number) => drums.includes(channelOf(pass.status[row])));
      return levelled(route ? routed(pass, settings, isDrum) : pass, levels);
    };
    const events = remembered(
      pattern.events,
      [length, swing, stepLength, route, levels, drums, arpeggiator && [arpeggiator, seed]],
      play,
    );
    const channel =
      settings.channel ?? channelOf(events.status.find(isChannelStatus) ?? outputChannels(track)[0] ?? 0);
    return {
      events,
      vary: optionsOf(pattern.events) || arpeggiator?.order === 'random' ? play : undefined,
      length,
      programLead,
      program: program === undefined ? undefined : [Status.program | channel, program],
    };
  };
}

/** For each channel, when the first clip strikes a note there, unless the timeline does so first. */
function entriesOf(song: Song, track: Track): [channel: number, tick: Ticks][] {
  const { clips = [], settings } = track;
  if (clips.length === 0 || (settings.program ?? settings.bankMsb ?? settings.bankLsb) === undefined)
    return [];
  const pass = patternPasses(song, track)(clips[0].pattern);
  const firstOn = (events: Events, channel: number): Ticks =>
    events.tick[
      notesOf(events).on.find((row) => (settings.channel ?? channelOf(events.status[row])) === channel) ?? -1
    ] ?? Infinity;
  return outputChannels(track).flatMap((channel) => {
    const tick =
      clips[0].start +
      Math.max(
        0,
        (pass ? firstOn(pass.events, channel) : Infinity) - (clips[0].offset % (pass?.length ?? 1)),
      );
    const early = tick < Math.min(firstOn(track.events, channel), clips[0].start + clips[0].length);
    // A pattern's own program comes after the track's.
    return early && !pass?.program ? [[channel, tick] as [number, Ticks]] : [];
  });
}

function renderTimeline(song: Song, track: Track, end: Ticks, sixteenth: Ticks): Track {
  const settings = settingsIn(song, track);
  const { transpose, swing, stepLength = sixteenth, device, muted, solo } = settings;
  const [route, channels, entries] = [routeOf(settings), outputChannels(track), entriesOf(song, track)];
  const arpeggiator = arpeggiatorOf(settings);
  const recipe = [
    route && [route, channels, entries],
    transpose && drumChanges(song, track),
    swing && [swing, stepLength],
    arpeggiator && [arpeggiator, end, sixteenth, song.seed],
  ];
  const levels = levelsOf(song, track);
  const volumes = levels && volumeEntries(song, track);
  const played = remembered(track.events, recipe, () => {
    let { events } = track;
    if (arpeggiator) events = arpeggiated(events, arpeggiator, 4 * sixteenth, end, seedOf(song, track));
    if (swing && swing !== 0.5) events = swung(events, swing, stepLength);
    return route
      ? routed(events, settings, transpose ? drumRows(song, track, events) : undefined, channels, entries)
      : events;
  });
  // Apart from the rest, so that a fader costs only this step.
  const events = levels
    ? remembered(played, [levels, volumes], () => levelled(played, levels, volumes))
    : played;
  const mix = settings.channels && { channels: settings.channels };
  return withEvents(
    { ...track, settings: { device, muted, solo, ...mix }, patterns: undefined, clips: undefined },
    events,
  );
}

/** The song without its clips, and with arpeggio, swing, channel, transpose, velocity, level and program written into its timelines. */
export const renderTimelines = memoize((song: Song): Song => {
  const end = songEnd(song);
  const sixteenth = tempoMap(song).tickAtQuarters(0.25);
  const tracks = song.tracks.map((track) => renderTimeline(song, track, end, sixteenth));
  return { ...song, tracks, scenes: undefined };
});
