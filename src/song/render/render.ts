// Applies track settings to events. Playback and export both go through here, so they cannot disagree.
import { memoize, recipeCache } from '../../common/memo.ts';
import type { Ticks } from '../../common/units.ts';
import { type Defaults, registerOf } from '../../midi/controllers.ts';
import { channelOf, Control, isChannelStatus, isNoteOn, kindOf, Status } from '../../midi/messages.ts';
import { routedMessage } from '../../midi/route.ts';
import { KEY_SLOTS, keySlot } from '../../midi/sounding.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { heldNotes } from '../effects/hold.ts';
import { swingOf, swung } from '../effects/swing.ts';
import { type Events, EventsBuilder, payloadOf } from '../events.ts';
import { drumChanges, drumChannels, drumRows } from '../gear/drums.ts';
import { findMeta, Meta } from '../meta.ts';
import { notesOf, outputChannels } from '../notes.ts';
import { seedOf } from '../patterns/chance.ts';
import { type Passes, type PatternPass, wholePass } from '../patterns/clips.ts';
import { optionsOf, type Turn, varied } from '../patterns/variation.ts';
import {
  findPattern,
  type Pattern,
  settingsIn,
  type Song,
  songEnd,
  type Track,
  type TrackSettings,
  withEvents,
} from '../song.ts';
import { tempoMap } from '../time/tempo-map.ts';
import { levelled, levelsOf, volumeEntries } from './levels.ts';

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

/** So that an edit of one track costs the others nothing. */
const remembered = recipeCache<Events, Events>();

/** The settings that come before a track's effects. An arpeggiator is given its keys as they are written. */
function sourceSettings(song: Song, track: Track): TrackSettings {
  const settings = settingsIn(song, track);
  return arpeggiatorOf(settings) ? { ...settings, transpose: undefined, velocityScale: undefined } : settings;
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

/** Gives one pass of each of a track's patterns, ready for its effects. */
export function patternPasses(song: Song, track: Track): Passes {
  const settings = sourceSettings(song, track);
  const [route, levels] = [routeOf(settings), levelsOf(song, track)];
  const drums = settings.transpose ? drumChannels(song, track) : undefined;
  const latch = arpeggiatorOf(settings)?.latch;
  const seed = seedOf(song, track);
  const passOf = memoize((pattern: Pattern): PatternPass => {
    const { length, stepLength = tempoMap(song).tickAtQuarters(0.25), program, programLead = 0 } = pattern;
    const play = (turn?: Turn): Events => {
      const events = varied(pattern.events, stepLength, seed, turn);
      const pass = wholePass(latch === undefined ? events : heldNotes(events, latch, length), length);
      const isDrum = drums && ((row: number) => drums.includes(channelOf(pass.status[row])));
      return levelled(route ? routed(pass, settings, isDrum) : pass, levels);
    };
    const events = remembered(pattern.events, [length, stepLength, route, levels, drums, latch], play);
    const channel =
      settings.channel ?? channelOf(events.status.find(isChannelStatus) ?? outputChannels(track)[0] ?? 0);
    return {
      events,
      vary: optionsOf(pattern.events) && play,
      length,
      swing: swingOf(song, pattern),
      keys: latch !== undefined,
      programLead,
      program: program === undefined ? undefined : [Status.program | channel, program],
    };
  });
  return (id) => {
    const pattern = findPattern(track, id);
    return pattern && passOf(pattern);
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

function renderTimeline(song: Song, track: Track): Track {
  const settings = sourceSettings(song, track);
  const { transpose, swing, stepLength, device, muted, solo } = settings;
  const [route, channels, entries] = [routeOf(settings), outputChannels(track), entriesOf(song, track)];
  const latch = arpeggiatorOf(settings)?.latch;
  const recipe = [
    route && [route, channels, entries],
    transpose && drumChanges(song, track),
    swing && [swing, stepLength, findMeta(song, Meta.timeSignature)],
    latch !== undefined && [latch, songEnd(song)],
  ];
  const levels = levelsOf(song, track);
  const volumes = levels && volumeEntries(song, track);
  const played = remembered(track.events, recipe, () => {
    const held = latch === undefined ? track.events : heldNotes(track.events, latch, songEnd(song));
    const events = swung(held, swingOf(song, settings));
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

/** The song without its clips, and with each timeline ready for its track's effects. */
export const renderTimelines = memoize((song: Song): Song => ({
  ...song,
  tracks: song.tracks.map((track) => renderTimeline(song, track)),
  scenes: undefined,
}));
