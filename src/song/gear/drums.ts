// Which of a track's notes are drums. Transposition, names and analysis all ask here.
import { DrumParts } from '../../midi/drum-parts.ts';
import { channelOf, Control, kindOf, type Message, Status } from '../../midi/messages.ts';
import type { Ticks } from '../../common/units.ts';
import { type Events, FileStatus, payloadOf } from '../events.ts';
import { memoize } from '../../common/memo.ts';
import { channelMask, hasChannel, zoneOf } from './mpe.ts';
import { firstNoteRows, ownChannels } from '../notes.ts';
import { isSameOutput, type Output, outputOf, portAt, portChanges } from './ports.ts';
import { lastAtOrBefore } from '../../common/search.ts';
import type { Song, Sound, Track } from '../song.ts';
import { chosenSound } from './sound.ts';

/** No message that sets a part up is longer, and a dump need not be copied. */
const MAX_SYSEX_BYTES = 64;

/** The sysex that starts on a row, joined with its continuation packets. */
function sysexAt(events: Events, row: number): Message {
  const bytes: number[] = events.status[row] === FileStatus.sysex ? [Status.sysex] : [];
  do bytes.push(...payloadOf(events, row).subarray(0, MAX_SYSEX_BYTES));
  while (
    bytes.length < MAX_SYSEX_BYTES &&
    bytes.at(-1) !== Status.endOfSysex &&
    events.status[++row] === FileStatus.escape
  );
  return bytes;
}

/** A track's sysex, bank MSBs and program changes. */
export const setUpIn = memoize((events: Events) => {
  const { length, status, data1, data2 } = events;
  const setUp: { row: number; message: Message }[] = [];
  for (let row = 0; row < length; row++) {
    const kind = kindOf(status[row]);
    if (kind === Status.program || (kind === Status.control && data1[row] === Control.bankMsb)) {
      setUp.push({ row, message: [status[row], data1[row], data2[row]] });
    } else if (
      kind === FileStatus.sysex ||
      (kind === FileStatus.escape && payloadOf(events, row)[0] === Status.sysex)
    ) {
      setUp.push({ row, message: sysexAt(events, row) });
    }
  }
  return setUp;
});

/** A track's set-up messages under its channel, bank and program settings. */
function setUpOf(track: Track): { row: number; tick: Ticks; message: Message }[] {
  const { events, settings, end } = track;
  const { channel } = settings;
  const [setUp, firstNotes] = [setUpIn(events), firstNoteRows(events)];
  const channels = channel === undefined || ownChannels(track).length > 0 ? ownChannels(track) : [channel];
  const soundOn = (own: number): Sound =>
    channel !== undefined || channels.includes(own) ? chosenSound(track, own) : {};
  const sent = setUp.map(({ row, message }) => {
    const own = channelOf(message[0]);
    const routed = [kindOf(message[0]) | (channel ?? own), message[1], soundOn(own).bankMsb ?? message[2]];
    return { row, tick: events.tick[row], message: message[0] === Status.sysex ? message : routed };
  });
  for (const own of channels) {
    const { bankMsb, program } = soundOn(own);
    if (bankMsb === undefined) continue;
    const row = firstNotes[own];
    // The settings go out at the start, and again at the first note, after any reset.
    for (const tick of [0, row < 0 ? end : events.tick[row]]) {
      const bank = { row, tick, message: [Status.control | (channel ?? own), Control.bankMsb, bankMsb] };
      sent.unshift(bank);
      if (program !== undefined) sent.push(bank, { row, tick, message: [Status.program | (channel ?? own)] });
    }
  }
  return sent;
}

/** From each song tick on, a bit mask of the channels that play drums. */
interface DrumChanges {
  readonly ticks: readonly Ticks[];
  readonly masks: readonly number[];
}

const changesByOutput = memoize((song: Song): ((output: Output) => DrumChanges) => {
  const sent = song.tracks
    .flatMap((track) =>
      setUpOf(track).map(({ row, tick, message }) => ({
        tick,
        message,
        to: outputOf(song, track, portAt(track.events, row)),
      })),
    )
    .sort((a, b) => a.tick - b.tick);
  const known = new Map<string, DrumChanges>();
  return (output) => {
    const key = JSON.stringify(output);
    const found = known.get(key);
    if (found) return found;
    const parts = new DrumParts();
    const changes = { ticks: [0], masks: [parts.channels] };
    for (const { tick, message, to } of sent) {
      // What has no device of its own speaks for its whole port: a part stays drums when it is routed away.
      if (!isSameOutput(to, output) && (to.device !== undefined || to.port !== output.port)) continue;
      parts.receive(message);
      if (parts.channels === changes.masks.at(-1)) continue;
      changes.ticks.push(tick);
      changes.masks.push(parts.channels);
    }
    known.set(key, changes);
    return changes;
  };
});

/**
 * For each of a track's ports, which of its own channels are drums from each tick on: those that
 * are drums as written, or as its channel setting sends them. An MPE member is not, even on channel 10.
 */
export function drumChanges(
  song: Song & { drums?: number },
  track: Track,
): [port: string | undefined, DrumChanges][] {
  // A pattern's view has none of the song's set-up, and is told the answer.
  if (song.drums !== undefined) return [[undefined, { ticks: [0], masks: [song.drums] }]];
  const { channel, drums, drumChannels: marked = [] } = track.settings;
  if (drums) return [[undefined, { ticks: [0], masks: [0xffff] }]];
  const { members } = zoneOf(song, track);
  const ports = new Set([portAt(track.events, 0), ...portChanges(track.events).map(({ port }) => port)]);
  return [...ports].map((port) => {
    const { ticks, masks } = changesByOutput(song)(outputOf(song, track, port));
    return [
      port,
      {
        ticks,
        masks: masks.map((mask) =>
          channel !== undefined && hasChannel(mask, channel)
            ? 0xffff
            : (mask & ~members) | channelMask(marked),
        ),
      },
    ];
  });
}

function maskReader(song: Song, track: Track, events: Events): (row: number, tick: Ticks) => number {
  const list = drumChanges(song, track);
  const [[, first]] = list;
  if (list.length === 1 && first.masks.length === 1) return () => first.masks[0];
  const byPort = new Map(list);
  return (row, tick) => {
    const { ticks, masks } = byPort.get(portAt(events, row)) ?? first;
    return masks[lastAtOrBefore(ticks, tick)];
  };
}

/** Tells whether the channel message on a row goes to a drum part. `events` may be the track's as it is played. */
export function drumRows(song: Song, track: Track, events = track.events): (row: number) => boolean {
  const maskAt = maskReader(song, track, events);
  return (row) => hasChannel(maskAt(row, events.tick[row]), channelOf(events.status[row]));
}

/** When the last part comes in. By then the song has set its synth up, and has not yet reset it. */
const lastEntry = memoize(({ tracks }: Song): Ticks => {
  const entries = tracks.flatMap(({ events }) =>
    firstNoteRows(events).flatMap((row) => events.tick[row] ?? []),
  );
  return entries.length > 0 ? entries.reduce((a, b) => Math.max(a, b)) : Infinity;
});

/** The channels that are drums in a track: at their first note, or for those with none, once the song has set up. */
export function drumChannels(song: Song, track: Track): number[] {
  const { events } = track;
  const maskAt = maskReader(song, track, events);
  return firstNoteRows(events).flatMap((row, channel) =>
    hasChannel(maskAt(row, events.tick[row] ?? lastEntry(song)), channel) ? [channel] : [],
  );
}
