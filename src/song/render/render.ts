// Applies track settings to events. Playback and export both go through here, so they cannot disagree.
import { sameValues } from '../../common/collections.ts';
import { memoize, recipeCache } from '../../common/memo.ts';
import { channelOf, isChannelStatus, isNoteOn, kindOf, Status } from '../../midi/messages.ts';
import { routedMessage } from '../../midi/route.ts';
import { KEY_SLOTS, keySlot } from '../../midi/sounding.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { heldNotes } from '../effects/hold.ts';
import { swingOf, swung } from '../effects/swing.ts';
import { COLUMNS, type Events, EventsBuilder, lastTick, payloadOf } from '../events.ts';
import { firstNoteIn } from '../gear/channels.ts';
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
import { type Choice, choicesOf, type Cue, withSounds } from './sounds.ts';

function routed(
  events: Events,
  settings: TrackSettings,
  isDrum: ((row: number) => boolean) | undefined,
): Events {
  const out = new EventsBuilder(events.length);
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
    out.add(
      events.tick[i],
      status,
      data1,
      data2,
      kindOf(status) === Status.control ? payloadOf(events, i) : undefined,
    );
  }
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
function routeOf({ channel, transpose, velocityScale }: TrackSettings): unknown {
  const route = [channel, transpose || undefined, velocityScale === 1 ? undefined : velocityScale];
  return route.some((value) => value !== undefined) ? route : undefined;
}

const hasTails = memoize(({ clips = [] }: Track) => clips.some(({ tail }) => tail));

/** Of a pattern's original and its variations, the first that still plays just as it does. */
function firstLike({ patterns }: Track, pattern: Pattern): Pattern | undefined {
  const traits = ({ id, variationOf = id, length, period, stepLength, swing, program }: Pattern): string =>
    `${[variationOf, length, period, stepLength, swing, program]}`;
  if (pattern.variationOf === undefined) return pattern;
  return patterns?.find(
    (other) =>
      traits(other) === traits(pattern) &&
      COLUMNS.every((column) => sameValues(other.events[column], pattern.events[column])),
  );
}

/** Gives one pass of each of a track's patterns, ready for its effects. */
export function patternPasses(song: Song, track: Track): Passes {
  const settings = sourceSettings(song, track);
  const [route, levels, choices] = [routeOf(settings), levelsOf(song, track), choicesOf(song, track)];
  const sounds = choices.map(({ channel, sound }) => [channel, sound]);
  const drums = settings.transpose ? drumChannels(song, track) : undefined;
  const latch = arpeggiatorOf(settings)?.latch;
  const seed = seedOf(song, track);
  const passOf = memoize((pattern: Pattern): PatternPass => {
    const { length, stepLength = tempoMap(song).tickAtQuarters(0.25), program, programLead = 0 } = pattern;
    const play = (turn?: Turn): Events => {
      const events = varied(pattern, stepLength, seed, turn);
      const pass = wholePass(
        latch === undefined ? events : heldNotes(events, latch, length),
        length,
        turn?.ringsOut,
      );
      const isDrum = drums && ((row: number) => drums.includes(channelOf(pass.status[row])));
      return levelled(withSounds(route ? routed(pass, settings, isDrum) : pass, choices), levels);
    };
    const events = remembered(
      pattern.events,
      [length, stepLength, route, levels, sounds, drums, latch],
      play,
    );
    const channel =
      settings.channel ??
      channelOf(
        events.status[notesOf(events).on[0]] ??
          events.status.find(isChannelStatus) ??
          outputChannels(track)[0] ??
          0,
      );
    return {
      events,
      vary:
        optionsOf(pattern.events) || (hasTails(track) && lastTick(pattern.events) > length)
          ? play
          : undefined,
      length,
      swing: swingOf(song, pattern),
      keys: latch !== undefined,
      programLead,
      period: pattern.period,
      variationOf: pattern.variationOf,
      sameAs: firstLike(track, pattern)?.id,
      program: program === undefined ? undefined : [Status.program | channel, program],
    };
  });
  return (id) => {
    const pattern = findPattern(track, id);
    return pattern && passOf(pattern);
  };
}

/** Where a chosen patch may have to be sent again for a track's clips. */
function cuesOf(song: Song, track: Track, choices: readonly Choice[]): Cue[] {
  const { clips = [] } = track;
  if (clips.length === 0 || choices.length === 0) return [];
  const passes = patternPasses(song, track);
  const cues = clips.flatMap(({ pattern, start, length, offset }) => {
    const pass = passes(pattern);
    // A pattern's own program comes after the track's.
    if (!pass || pass.program) return [];
    return choices.flatMap(({ channel }) => {
      const wait = Math.max(0, firstNoteIn(track, pass.events, channel) - (offset % pass.length));
      const opening = { channel, tick: start, isNote: false };
      return wait < length ? [opening, { channel, tick: start + wait, isNote: true }] : opening;
    });
  });
  return cues.sort((a, b) => a.tick - b.tick);
}

function renderTimeline(song: Song, track: Track): Track {
  const settings = sourceSettings(song, track);
  const { transpose, swing, stepLength, device, muted, solo } = settings;
  const [route, choices] = [routeOf(settings), choicesOf(song, track)];
  const cues = cuesOf(song, track, choices);
  const latch = arpeggiatorOf(settings)?.latch;
  const recipe = [
    [route, choices, cues],
    transpose && drumChanges(song, track),
    swing && [swing, stepLength, findMeta(song, Meta.timeSignature)],
    latch !== undefined && [latch, songEnd(song)],
  ];
  const levels = levelsOf(song, track);
  const volumes = levels && volumeEntries(song, track);
  const played = remembered(track.events, recipe, () => {
    const held = latch === undefined ? track.events : heldNotes(track.events, latch, songEnd(song));
    const events = swung(held, swingOf(song, settings));
    const isDrum = transpose ? drumRows(song, track, events) : undefined;
    return withSounds(route ? routed(events, settings, isDrum) : events, choices, cues);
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
