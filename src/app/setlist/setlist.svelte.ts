import { untrack } from 'svelte';
import { countOf } from '../../common/text.ts';
import { channelOf, kindOf, Status } from '../../midi/messages.ts';
import { isRemoteControl } from '../../protocol/remote.ts';
import { same } from '../../store/same.ts';
import type { Deps } from '../core.ts';
import type { Cue } from '../document/current.svelte.ts';
import type { Opener } from '../document/opener.ts';
import type { InputEvent } from '../engine/engine.svelte.ts';
import type { Instruments } from '../instruments/instruments.svelte.ts';
import type { Collection } from '../library/collection.svelte.ts';
import type { Library } from '../library/library.svelte.ts';
import type { Persistence } from '../library/persistence.svelte.ts';
import { announcementOf, cueOf, scaleFor } from './cues.ts';
import type { Entry } from './entries.ts';
import { type Following, HandOver } from './hand-over.svelte.ts';

const key = 'setlist';
const NO_SONGS = 'Add songs in the Setlist tab first.';

/** Plays through the chosen setlist. */
export class SetlistPlayer {
  constructor(
    private readonly deps: Deps<
      | 'clock'
      | 'current'
      | 'devices'
      | 'engine'
      | 'notices'
      | 'portFrame'
      | 'preferences'
      | 'remote'
      | 'songDumps'
      | 'transport'
    > & {
      instruments: Instruments;
      library: Library;
      opener: Opener;
      persistence: Persistence;
      storedSetlists: Collection<'setlists'>;
    },
  ) {
    this.chosenId = deps.preferences.define<string | undefined>('setlist', undefined);
    this.cuedId = deps.preferences.define<string | undefined>('setlistEntry', undefined);
    const { current, persistence, transport } = deps;
    deps.engine.reports.on(({ inputs }) => this.receive(inputs));
    new HandOver(
      deps,
      () => this.following(),
      (entry) => this.enter(entry),
    );
    transport.ended.on(() => void this.advance());
    transport.interrupted.on(() => this.coming && (this.coming.play = false));
    deps.engine.restarted.on(
      () => this.entry && void deps.engine.tell('announce', announcementOf(this.entry)),
    );
    void persistence.restored.then(() => this.resume());
    // An entry can be changed while it is cued.
    $effect(() => {
      const { entry } = this;
      // One that has been taken off the list leaves nothing behind.
      const cue = entry ? cueOf(entry, current.song) : this.paced && { start: current.cue.start };
      if (cue) untrack(() => this.takeUp(cue));
      const { paced } = this;
      // After a reload there is an entry that was never cued.
      if ((!paced || (entry ?? paced).id === paced.id) && !same(entry?.programs, paced?.programs))
        void deps.engine.tell('announce', entry ? announcementOf(entry) : { programs: [] });
      if (entry?.speed !== this.paced?.speed) transport.setTempoScale(entry?.speed ?? 1);
      this.paced = entry;
    });
  }

  private readonly chosenId;
  private readonly cuedId;
  /** The setlist and the value of `current.opened` when a song was cued. Opening any other song leaves the setlist. */
  private cued = $state.raw<{ listId?: string; opened: number }>();
  /** The entry that is being read, so that quick presses of Next add up. */
  private coming: { entry: Entry; play: boolean } | undefined;
  /** The entry whose speed the transport has. */
  private paced: Entry | undefined;

  readonly chosen = $derived.by(
    () => this.deps.storedSetlists.find(this.chosenId.value) ?? this.deps.storedSetlists.list.at(0),
  );
  readonly entries = $derived(this.chosen?.entries ?? []);
  readonly playable = $derived(this.entries.filter((entry) => this.isPlayable(entry)));
  /** The place of the open song in the setlist, or -1. */
  readonly position = $derived.by(() =>
    this.cued?.opened === this.deps.current.opened && this.cued.listId === this.chosen?.id
      ? this.entries.findIndex(({ id }) => id === this.cuedId.value)
      : -1,
  );
  readonly entry: Entry | undefined = $derived(this.entries[this.position]);
  /** What Next would cue. */
  readonly upcoming = $derived(this.entries.slice(this.position + 1).find((entry) => this.isPlayable(entry)));
  /** Whether that starts by itself when the open song ends. */
  readonly playsOn = $derived(
    this.entry !== undefined && (this.entry.after ?? this.chosen?.after) === 'play',
  );

  /** Whether a song is playing, or will start by itself after a gap. */
  get underWay(): boolean {
    return this.deps.transport.running || this.deps.engine.status.startsAt !== undefined;
  }

  /** Whether an entry's song is there to be played. */
  isPlayable({ songId }: Entry): boolean {
    const song = this.deps.library.find(songId);
    return song !== undefined && song.deletedAt === undefined;
  }

  choose(id: string): void {
    if (this.deps.engine.status.startsAt) void this.deps.transport.pause();
    this.chosenId.value = id;
  }

  /** These two cue a song, and play it if one was playing. */
  next(): Promise<void> {
    return this.step(1);
  }

  previous(): Promise<void> {
    return this.step(-1);
  }

  /** Opens an entry's song at its start. With `play`, starts it after `gapSeconds` unless Stop comes first. */
  async cue(entry: Entry, play = false, gapSeconds = 0): Promise<void> {
    const { clock, current, engine, library, notices, opener, transport } = this.deps;
    if (transport.recording) return notices.info('Stop recording before you change songs.', { key });
    const startsAt = clock.now() + 1000 * gapSeconds;
    const { opened } = current;
    const coming = (this.coming = { entry, play });
    const draft = await library.read(entry.songId);
    if (this.coming !== coming) return;
    if (!draft || opened !== current.opened || transport.recording) return void (this.coming = undefined);
    // Changing songs stops the transport, which is not the user's Stop.
    const stillToPlay = coming.play;
    const cue = cueOf(entry, draft.document.song);
    const again = draft.id === current.id;
    void (again ? transport.stop() : opener.open(draft, undefined, cue));
    current.cue = cue;
    coming.play = stillToPlay;
    this.enter(entry);
    if (cue.start || again) transport.seek(cue.start ?? 0);
    const delay = coming.play && gapSeconds > 0 ? startsAt - clock.now() : undefined;
    await engine.tell('announce', announcementOf(entry, Math.max(0, this.position)), delay);
    if (this.coming !== coming) return;
    this.coming = undefined;
    if (coming.play && delay === undefined) await transport.play();
  }

  /** Takes note that the open song is this entry's. */
  private enter(entry: Entry): void {
    const scale = scaleFor(entry, this.paced);
    if (scale !== undefined) this.deps.transport.setTempoScale(scale);
    this.paced = entry;
    this.spareDrums();
    this.cuedId.value = entry.id;
    this.cued = { listId: this.chosen?.id, opened: this.deps.current.opened };
  }

  private takeUp(cue: Cue): void {
    const { current, engine, transport } = this.deps;
    if (same(cue, current.cue)) return;
    const waitsAtTop = !transport.running && engine.status.tick === (current.cue.start ?? 0);
    if (waitsAtTop && cue.start !== engine.status.tick) transport.seek(cue.start ?? 0);
    current.cue = cue;
    this.spareDrums();
  }

  private spareDrums(): void {
    const { current, instruments } = this.deps;
    if (current.cue.transpose) current.amend(instruments.withDrumsMarked(current.song));
  }

  /** After a reload, takes up the place in the setlist if its song is the one that came back. */
  private resume(): void {
    const { id: openId, opened } = this.deps.current;
    if (!this.cued && this.entries.some(({ id, songId }) => id === this.cuedId.value && songId === openId))
      this.cued = { listId: this.chosen?.id, opened };
  }

  private following(): Following | undefined {
    const { upcoming: entry, chosen } = this;
    if (!this.playsOn || !entry || !chosen) return undefined;
    const place = this.entries.indexOf(entry);
    return { entry, place, gapSeconds: chosen.gapSeconds, scale: scaleFor(entry, this.entry) };
  }

  /** A program change or Song Select from the cue source chooses a place in the setlist. */
  private receive(inputs: readonly InputEvent[]): void {
    const { bindings, cueSource } = this.deps.remote;
    const { device: chosen, channel } = cueSource.value;
    const last = inputs.findLast(
      ({ device, bytes }) =>
        device === chosen &&
        !isRemoteControl(bindings.value, device, bytes) &&
        (bytes[0] === Status.songSelect ||
          (kindOf(bytes[0]) === Status.program && (channel ?? channelOf(bytes[0])) === channelOf(bytes[0]))),
    );
    if (last) this.cuePlace(last.bytes[1]);
  }

  private cuePlace(place: number): void {
    const { notices } = this.deps;
    const entry: Entry | undefined = this.entries[place];
    // Some gear repeats its number, which must not start the song again.
    if (entry && entry === this.entry && this.underWay) return;
    if (entry && this.isPlayable(entry)) return void this.cue(entry, this.coming?.play ?? this.underWay);
    const why = entry
      ? 'has been deleted'
      : `is not in this setlist of ${countOf(this.entries.length, 'song')}`;
    notices.warn(`Song ${place + 1} was asked for, but ${why}.`, { key });
  }

  private neighbour(direction: 1 | -1): Entry | undefined {
    const { entries, coming } = this;
    const from = coming ? entries.findIndex(({ id }) => id === coming.entry.id) : this.position;
    const playable = (entry: Entry): boolean => this.isPlayable(entry);
    return direction > 0 || from < 0
      ? entries.slice(from + 1).find(playable)
      : entries.slice(0, from).findLast(playable);
  }

  private async step(direction: 1 | -1): Promise<void> {
    const entry = this.neighbour(direction);
    if (entry) return this.cue(entry, this.coming?.play ?? this.underWay);
    const end = `This is the ${direction > 0 ? 'last' : 'first'} song of the setlist.`;
    this.deps.notices.info(this.playable.length > 0 ? end : NO_SONGS, { key });
  }

  /** For an end that the worker had no song to follow: the next is to wait, or had not been read in time. */
  private async advance(): Promise<void> {
    const { chosen, upcoming } = this;
    if (!chosen || !this.entry || this.coming) return;
    if (!upcoming) return this.deps.notices.info(`That was the last song of “${chosen.name}”.`, { key });
    await this.cue(upcoming, this.playsOn, chosen.gapSeconds);
  }
}
