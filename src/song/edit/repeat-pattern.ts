// Lengthens a pattern with copies of itself, so that its clips play as they did.
import type { Ticks } from '../../common/units.ts';
import { isNoteOn } from '../../midi/messages.ts';
import { arpeggiatorOf } from '../effects/arpeggiator.ts';
import { withHeldLengths } from '../effects/hold.ts';
import { eventAt, type Events, EventsBuilder, payloadOf } from '../events.ts';
import { notesOf } from '../notes.ts';
import { wholePass } from '../patterns/clips.ts';
import { hasFinalLength, optionsAt, packOptions, withFinalLength } from '../patterns/note-options.ts';
import { optionsOf } from '../patterns/variation.ts';
import { clipEnd, findPattern, findTrack, type Pattern, type Song, type Track } from '../song.ts';
import { isAllLoops } from './clips.ts';
import { gcd } from './loops.ts';
import { editTrack } from './patch.ts';
import { MAX_LENGTH, setPattern, unheardNotes } from './patterns.ts';

const MAX_EVENTS = 2_000_000;

/** The events for one of so many copies. Each condition picks the passes that it did, and a note that has none there goes. */
function forCopy(events: Events, copy: number, copies: number): Events {
  if (!optionsOf(events)) return events;
  const { on, off } = notesOf(events);
  const out = new EventsBuilder(events.length);
  const dropped = new Set<number>();
  for (let row = 0, note = 0; row < events.length; row++) {
    if (!isNoteOn(events.status[row], events.data2[row])) {
      if (!dropped.has(row)) out.copy(events, row);
      continue;
    }
    const options = optionsAt(events, on[note]);
    let { condition } = options;
    let plays = condition !== 'first' || copy === 0;
    if (typeof condition === 'object') {
      const [a, b] = condition;
      const every = b / gcd(b, copies);
      const pass = [...Array(every).keys()].findIndex((own) => (own * copies + copy) % b === a - 1);
      [plays, condition] = [pass >= 0, every > 1 ? [pass + 1, every] : undefined];
    }
    const packed = packOptions({ ...options, condition });
    const payload = hasFinalLength(payloadOf(events, row)) ? withFinalLength(packed) : packed;
    if (plays) out.push({ ...eventAt(events, row), payload });
    else dropped.add(off[note]);
    note++;
  }
  return out.build();
}

function repeated({ settings }: Track, pattern: Pattern, copies: number): Pattern {
  const { events, length, period = length } = pattern;
  if (copies * length > MAX_LENGTH || copies * events.length > MAX_EVENTS)
    throw new RangeError('This pattern is too long to repeat.');
  // Where notes vary, so does how long each is latched for.
  const arpeggiator = optionsOf(events) ? undefined : arpeggiatorOf(settings);
  const out = new EventsBuilder(copies * events.length);
  for (let copy = 0; copy < copies; copy++) {
    const own = forCopy(events, copy, copies);
    // What happened at the turn is written in: the latch ends, wheels return, and a tie ends where its key is needed.
    const keys = withHeldLengths(own, arpeggiator, length);
    const pass = copy < copies - 1 ? wholePass(keys, length) : keys;
    out.copyRows(pass, 0, pass.length, copy * length);
  }
  return { ...pattern, length: copies * length, events: out.build(), period };
}

/** Makes a pattern so many times as long. Its clips stay as they are. */
export const repeatPattern = (song: Song, trackId: number, id: number, copies: number): Song =>
  editTrack(song, trackId, (track) => ({
    ...track,
    patterns: track.patterns?.map((pattern) =>
      pattern.id === id ? repeated(track, pattern, copies) : pattern,
    ),
  }));

/** Whether each of a pattern's clips is one whole pass that touches no other clip, and so can simply grow with it. */
function playsOnce({ clips = [] }: Track, { id, length }: Pattern): boolean {
  const once = clips.flatMap((clip, index) => {
    const [before, after] = [clips[index - 1], clips[index + 1]];
    const touches = (before && clipEnd(before) === clip.start) || after?.start === clipEnd(clip);
    return clip.pattern === id ? !touches && clip.offset === 0 && clip.length === length : [];
  });
  return once.length > 0 && once.every(Boolean);
}

/**
 * Gives a pattern a length. A loop is repeated as many whole times as fit, unless it has notes past its end to
 * bring back.
 */
export function setPatternLength(song: Song, trackId: number, id: number, length: Ticks): Song {
  const track = findTrack(song, trackId);
  const pattern = findPattern(track, id);
  if (!track || !pattern) return song;
  const copies = Math.floor(length / pattern.length);
  const repeats =
    copies > 1 && unheardNotes(pattern) === 0 && (isAllLoops(song) || !playsOnce(track, pattern));
  return setPattern(repeats ? repeatPattern(song, trackId, id, copies) : song, trackId, id, { length });
}
