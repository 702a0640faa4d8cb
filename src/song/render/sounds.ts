// Writes the chosen patches into events. A synth loads its patch afresh at each program change, which undoes the
// edits before it. So a choice is sent at the start, and again only where something else has changed the sound.
import { memoize } from '../../common/memo.ts';
import { firstAtOrAfter } from '../../common/search.ts';
import type { Ticks } from '../../common/units.ts';
import { choosesSound, isBankSelect, Register, registerOf } from '../../midi/controllers.ts';
import { partChosenBy } from '../../midi/drum-parts.ts';
import {
  channelOf,
  Control,
  isChannelStatus,
  isNoteOff,
  isNoteOn,
  kindOf,
  Status,
} from '../../midi/messages.ts';
import { soundMessages } from '../../midi/sound.ts';
import { isResetSysex } from '../../midi/system-exclusive.ts';
import { eventOf, type Events, EventsBuilder } from '../events.ts';
import { firstNoteIn, partChannels, tracksBeside, tracksBy, tracksSharing } from '../gear/channels.ts';
import { setUpIn } from '../gear/drums.ts';
import { chosenSound, hasChoice, isChosen } from '../gear/sound.ts';
import { hasNotes, usedChannels } from '../notes.ts';
import { findPattern, type Song, type Sound, type Track } from '../song.ts';
import { firstNoteOn } from './levels.ts';

/** A chosen patch, on a channel that a track sends on. Another track's tick is half less if that one goes first, or else half more. */
export interface Choice {
  readonly channel: number;
  readonly sound: Sound;
  /** False in a track that only sets another's channel up. There it is sent only in the place of a program change. */
  readonly own: boolean;
  /** Where another track leaves the channel with no patch of its own, as a reset does. The next message mends that. */
  readonly wipes: readonly Ticks[];
  /** Where another part chooses a sound there. It keeps that until this one's first note or program change. */
  readonly rivals: readonly Ticks[];
}

/** When a track's clips send on a channel: as each starts, and for their first note. */
export interface Cue {
  readonly channel: number;
  readonly tick: Ticks;
  readonly isNote: boolean;
}

const anyChoice = memoize(({ tracks }: Song) => tracks.some(hasChoice));

const partsOn = tracksBy((song, track) => (hasNotes(track) ? partChannels(song, track) : []));

const soundRows = memoize(({ length, status, data1 }: Events): number[] => {
  const rows = [];
  for (let row = 0; row < length; row++) if (choosesSound(status[row], data1[row])) rows.push(row);
  return rows;
});

/** The rows of the sysex that changes a channel's sound. */
const wipingRows = (events: Events, channel: number): number[] =>
  setUpIn(events)
    .filter(({ message }) => isResetSysex(message) || partChosenBy(message) === channel)
    .map(({ row }) => row);

/** The ticks at which a track's patterns send their own programs. */
const patternPrograms = (track: Track): Ticks[] =>
  (track.clips ?? []).flatMap(({ pattern, start }) => {
    const { program, programLead = 0 } = findPattern(track, pattern) ?? {};
    return program === undefined ? [] : Math.max(0, start - programLead);
  });

function choiceOn(song: Song, track: Track, channel: number): Choice | undefined {
  const parts = partsOn(song, track, channel);
  const own = partChannels(song, track).includes(channel) && isChosen(chosenSound(track, channel));
  const owner = own ? track : parts.length === 1 ? parts[0] : undefined;
  const sound = owner && chosenSound(owner, channel);
  if (!sound || !isChosen(sound)) return undefined;

  const index = song.tracks.indexOf(track);
  const ticksOf = (tracks: readonly Track[], read: (other: Track) => Ticks[]): Ticks[] =>
    tracks
      .filter((other) => other !== track)
      .flatMap((other) =>
        read(other).map((tick) => tick + (song.tracks.indexOf(other) < index ? -0.5 : 0.5)),
      );
  const rowTicks = ({ events, settings }: Track, kind: number, least = 0): Ticks[] =>
    soundRows(events)
      .filter((row) => kindOf(events.status[row]) === kind && events.data2[row] >= least)
      .filter((row) => (settings.channel ?? channelOf(events.status[row])) === channel)
      .map((row) => events.tick[row]);
  const sharing = tracksSharing(song, track, channel);
  const entry = firstNoteOn(owner, channel);
  // The other tracks' program changes are then this choice too.
  const isSole = parts.length === 1 && parts[0] === owner;
  const programs = ticksOf(sharing, (other) => rowTicks(other, Status.program));
  const mended = own && isSole ? programs.filter((tick) => tick < entry + 1) : [];
  const wipes = [
    ...ticksOf(tracksBeside(song, track), ({ events }) =>
      wipingRows(events, channel).map((row) => events.tick[row]),
    ),
    // A bank needs a program change after it. Bank 0, which files strew about, is where a synth starts.
    ...ticksOf(sharing, (other) => rowTicks(other, Status.control, 1)).filter(
      (tick) => isSole && tick < entry,
    ),
  ].filter((wipe) => !mended.some((tick) => tick >= wipe));
  const chosenBy = (other: Track): Ticks[] =>
    partChannels(song, other).includes(channel) && isChosen(chosenSound(other, channel))
      ? [0, firstNoteIn(other, other.events, channel)].filter(Number.isFinite)
      : [];
  const rivals = [
    ...(isSole ? [] : programs),
    ...(own ? ticksOf(sharing, chosenBy) : []),
    ...sharing.flatMap(patternPrograms).map((tick) => tick + 0.5),
  ];
  const [inOrder, rivalsInOrder] = [wipes, rivals].map((ticks) => ticks.sort((a, b) => a - b));
  return { channel, sound, own, wipes: inOrder, rivals: rivalsInOrder };
}

/** The choices that hold for what a track sends. */
export const choicesOf = (song: Song, track: Track): Choice[] =>
  anyChoice(song) ? usedChannels(track).flatMap((channel) => choiceOn(song, track, channel) ?? []) : [];

/** `events` are as they are sent. Without `cues` they are a pattern's, which may come after anything. */
export function withSounds(events: Events, choices: readonly Choice[], cues?: readonly Cue[]): Events {
  if (choices.length === 0) return events;
  const out = new EventsBuilder(events.length);
  const parts = new Map(
    choices.map((choice) => {
      const state = {
        sentAt: 0,
        wiped: choice.own,
        newBank: false,
        entered: false,
        banks: new Map<number, number>(),
      };
      return [
        choice.channel,
        { ...choice, ...state, wipingRows: new Set(wipingRows(events, choice.channel)) },
      ];
    }),
  );
  type Part = NonNullable<ReturnType<typeof parts.get>>;
  const valueIn = ({ sound }: Part, register: number): number | undefined =>
    register === Register.program
      ? sound.program
      : register === Control.bankMsb
        ? sound.bankMsb
        : sound.bankLsb;
  const send = (part: Part, tick: Ticks): void => {
    for (const message of soundMessages(part.channel, part.sound)) {
      if (message[0] === Status.sysex) out.add(tick, Status.sysex, 0, 0, message.slice(1));
      else out.push(eventOf(tick, message));
    }
    [part.sentAt, part.wiped, part.newBank] = [tick, false, false];
  };
  const isLost = ({ sentAt, wiped, wipes, rivals }: Part, tick: Ticks, claims: boolean): boolean =>
    wiped ||
    (claims ? [wipes, rivals] : [wipes]).some((ticks) => ticks[firstAtOrAfter(ticks, sentAt)] <= tick);
  const prepare = (part: Part | undefined, tick: Ticks, isNote: boolean): void => {
    if (!part?.own || !cues) return;
    if (isLost(part, tick, isNote && !part.entered) || (part.newBank && !part.entered)) send(part, tick);
    part.entered ||= isNote;
  };
  const due = [...choices.map(({ channel }) => ({ channel, tick: 0, isNote: false })), ...(cues ?? [])];
  let next = 0;
  const cueBefore = (tick: Ticks): void => {
    for (; due[next]?.tick < tick; next++)
      prepare(parts.get(due[next].channel), due[next].tick, due[next].isNote);
  };

  // The choice comes first, unless it has to follow the track's own bank.
  const banks = soundRows(events).filter(
    (row) => events.tick[row] === 0 && kindOf(events.status[row]) === Status.control,
  );
  for (const part of parts.values())
    if (
      !banks.some(
        (row) =>
          channelOf(events.status[row]) === part.channel && valueIn(part, events.data1[row]) === undefined,
      )
    )
      prepare(part, 0, false);
  for (let row = 0; row < events.length; row++) {
    const [tick, status, data2] = [events.tick[row], events.status[row], events.data2[row]];
    const register = registerOf(status, events.data1[row]);
    const part = isChannelStatus(status) ? parts.get(channelOf(status)) : undefined;
    cueBefore(tick);
    if (!isChannelStatus(status)) for (const own of parts.values()) own.wiped ||= own.wipingRows.has(row);
    if (part && isBankSelect(register)) {
      const value = valueIn(part, register) ?? data2;
      part.newBank ||= value !== (valueIn(part, register) ?? part.banks.get(register));
      part.banks.set(register, value);
      out.add(tick, status, register, value);
    } else if (register === Register.program && part?.sound.program !== undefined) {
      if (!cues || part.newBank || isLost(part, tick, true)) send(part, tick);
    } else {
      if (!isNoteOff(status, data2)) prepare(part, tick, isNoteOn(status, data2));
      out.copy(events, row);
    }
  }
  cueBefore(Infinity);
  return out.build();
}
