// Gives live playing to its tracks. Whatever a track's effects are given, its take is given too, on the same tick.
import { addTo } from '../../common/collections.ts';
import type { Millis, Ticks } from '../../common/units.ts';
import { channelOf, isHoldPedal, isNoteOff, isNoteOn, kindOf, Status } from '../../midi/messages.ts';
import { routedMessage } from '../../midi/route.ts';
import { isRelease, keySlot, noteOffFor } from '../../midi/sounding.ts';
import { accepts, controlKey, isHeard, type Player } from '../../protocol/players.ts';
import { arpeggiatorOf } from '../../song/effects/arpeggiator.ts';
import { Hold } from '../../song/effects/hold.ts';
import { shiftedKey } from '../../song/effects/transposer.ts';
import { audibility, findTrack, type Song } from '../../song/song.ts';
import { EARLY, packed } from '../../song/take/played.ts';
import type { DescribedInput, EventStream } from './event-stream.ts';
import type { Cue, KeyPlacer } from './key-placer.ts';
import type { SentLog } from './sent-log.ts';

/** A key that an arpeggiator or a transposer holds. */
interface Key {
  readonly player: Player;
  readonly device: string;
  readonly bytes: Uint8Array;
  /** False if thru is off for it, so that it is only recorded. */
  readonly heard: boolean;
}

/** A track whose keys are played here, and not by thru. */
interface Part {
  readonly hold: Hold<Key>;
  muted: boolean;
  /** The tick of its last key. */
  struck: Ticks;
}

/** Takes the rest of what belongs to a key or pedal to where its press went. */
type Follower = (input: DescribedInput) => void;

export class LiveKeys {
  /** By input and key or pedal, for each press, oldest first: its followers by track id. */
  private readonly down = new Map<string, Map<number | undefined, Follower>[]>();
  /** By track id. A latched one plays on after its track is disarmed. */
  private readonly parts = new Map<number, Part>();
  /** When what is being done takes effect. A hold does not say why it lets a key go. */
  private cue: Cue = { time: 0 };

  constructor(
    private readonly placer: KeyPlacer,
    private readonly stream: EventStream,
    private readonly sent: SentLog,
    private readonly now: () => Millis,
  ) {}

  /** Whether a track's effects hold live keys, or any track's. */
  holds(trackId?: number): boolean {
    return [...this.parts].some(([id, { hold }]) => id === (trackId ?? id) && hold.held.length > 0);
  }

  /** `players` are those that thru went by. */
  receive(input: DescribedInput, song: Song, players: readonly Player[]): void {
    const { device, bytes, playedAt, performed } = input;
    const control = `${controlKey(bytes)} ${device}`;
    const presses = this.down.get(control) ?? [];
    const isPedal = isHoldPedal(bytes[0], bytes[1]);
    this.cue = { time: playedAt };
    if (isRelease(bytes) || kindOf(bytes[0]) === Status.keyPressure) {
      const press = isRelease(bytes) ? presses.shift() : presses.at(-1);
      for (const follow of press?.values() ?? []) follow(input);
      if (press || !isPedal) return;
    }
    if (!performed) return;
    // A pedal reports its travel in many messages, but comes up in one.
    const followers = (isPedal && presses[0]) || new Map();
    players
      .filter((player) => accepts(player, device, bytes))
      .forEach((player, index) => followers.set(player.trackId, this.give(input, song, player, index > 0)));
    if (isNoteOn(bytes[0], bytes[2]) || (isPedal && !isRelease(bytes) && presses.length === 0))
      addTo(this.down, control, followers);
  }

  /** Takes up a changed song. `tick` is where its mutes take effect, if it is playing. */
  follow(song: Song, tick: Ticks | undefined): void {
    const isAudible = audibility(song);
    for (const [trackId, part] of this.parts) {
      const track = findTrack(song, trackId);
      const latch = track?.settings.transposes ? true : track && arpeggiatorOf(track.settings)?.latch;
      this.cue = { time: this.now(), tick: latch === undefined ? tick : undefined };
      if (latch === undefined) part.hold.clear();
      if (!track || latch === undefined) this.parts.delete(trackId);
      else {
        part.hold.setLatch(latch);
        if (part.muted === isAudible(track))
          this.restate(() => (part.muted = !part.muted), { time: this.now(), tick }, [[trackId, part]]);
      }
    }
  }

  /**
   * Lets go of the keys that are held, and after a change presses them again. A take that starts or ends there then
   * has whole phrases, which play back as they were heard.
   */
  restate(change: () => void, cue: Cue, parts = [...this.parts]): void {
    this.cue = { ...cue, time: this.stream.after(cue.time) };
    for (const [trackId, { hold }] of parts) for (const key of hold.held) this.play(trackId, key, off(key));
    change();
    this.cue = { ...cue, time: this.stream.after(cue.time), onLine: true };
    for (const [trackId, { hold }] of parts) for (const key of hold.held) this.play(trackId, key, key.bytes);
  }

  /** Ends the latched keys of some tracks, or of all. */
  unlatch(ids: readonly number[] = [...this.parts.keys()], cue: Cue = { time: this.now() }): void {
    this.cue = cue;
    for (const id of ids) this.parts.get(id)?.hold.unlatch();
  }

  /** At a turn, the take that has the latched keys starts to play them itself. */
  handOver(trackId: number, tick: Ticks, quarter: Ticks): void {
    if ((this.parts.get(trackId)?.struck ?? Infinity) < tick - EARLY * quarter)
      this.unlatch([trackId], { time: this.now(), tick });
  }

  /** For Panic, and for a frame that may have lost releases. */
  clear(): void {
    this.cue = { time: this.now() };
    for (const { hold } of this.parts.values()) hold.clear();
  }

  private give(input: DescribedInput, song: Song, player: Player, layered: boolean): Follower {
    const { device, bytes } = input;
    const track = findTrack(song, player.trackId);
    const { transposes } = track?.settings ?? {};
    const latch = transposes ? true : track && arpeggiatorOf(track.settings)?.latch;
    const isPedal = isHoldPedal(bytes[0], bytes[1]);
    if (isPedal && transposes) return () => undefined;
    const heard = transposes !== undefined || isHeard(player, device, bytes);
    if (!track || latch === undefined || !(isPedal || isNoteOn(bytes[0], bytes[2])))
      return this.pass(input, player, layered, heard && !!player.muted);
    const part = this.parts.get(track.id) ?? {
      hold: new Hold<Key>(latch, (key) => this.play(track.id, key, off(key))),
      muted: !audibility(song)(track),
      struck: -Infinity,
    };
    this.parts.set(track.id, part);
    const key = { player, device, bytes, heard };
    const slot = keySlot(player.channel ?? bytes[0], bytes[1]);
    const follow: Follower = ({ bytes: later }) => {
      if (isPedal) part.hold.pedal(later[1], later[2]);
      else if (isNoteOff(later[0], later[2])) part.hold.lift(slot);
      else this.play(track.id, key, later);
    };
    if (isPedal) follow(input);
    else {
      part.hold.press(slot, key);
      part.struck = this.play(track.id, key, bytes) ?? part.struck;
    }
    return follow;
  }

  /** For what thru has sounded already. It sounded as played, so on a transposed track the take gets the key that will. */
  private pass(input: DescribedInput, player: Player, layered: boolean, muted: boolean): Follower {
    const strikes = isNoteOn(input.bytes[0], input.bytes[2]);
    const found = strikes ? this.placer.transposition(player, input.bytes[0], input.playedAt) : undefined;
    const sent = strikes && routedMessage(player, input.bytes[0], input.bytes[1], input.bytes[2]);
    const emit = ({ device, bytes, playedAt }: DescribedInput, first = false): void =>
      this.stream.played(
        {
          player,
          device,
          playedAt,
          layered,
          bytes: found ? bytes.with(1, shiftedKey(bytes[1], -found.semitones)) : bytes,
          muted: muted && strikes && first,
          sentAs: sent ? packed(sent) : undefined,
        },
        first ? found : undefined,
      );
    emit(input, true);
    return emit;
  }

  private play(trackId: number, { player, device, heard }: Key, bytes: Uint8Array): Ticks | undefined {
    const muted = heard && !!this.parts.get(trackId)?.muted;
    const status = kindOf(bytes[0]) | (player.channel ?? channelOf(bytes[0]));
    const stamp = this.placer.play(
      trackId,
      { status, data1: bytes[1], data2: bytes[2] },
      this.cue,
      heard && !muted,
    );
    if (!heard && stamp?.timebase) this.sent.forget(trackId, stamp.tick);
    const playedAt = stamp?.time ?? this.cue.time;
    this.stream.played({ player, device, bytes, playedAt, muted, held: true }, stamp, this.cue.time);
    return stamp?.tick;
  }
}

const off = ({ bytes }: Key): Uint8Array => Uint8Array.from(noteOffFor(keySlot(bytes[0], bytes[1])));
