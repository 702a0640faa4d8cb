import { untrack } from 'svelte';
import { buffersOf, makePatch } from '../../../worker/song-patch.ts';
import { BUILT_IN_CLICK } from '../../protocol/frame-worker.ts';
import type { Song } from '../../song/song.ts';
import { earlyEndOf } from '../../song/time/ending.ts';
import { moving } from '../browser/worker-client.ts';
import type { Deps } from '../core.ts';
import type { Opener } from '../document/opener.ts';
import type { Instruments } from '../instruments/instruments.svelte.ts';
import type { Draft } from '../library/draft.ts';
import type { Library } from '../library/library.svelte.ts';
import { announcementOf, cueOf } from './cues.ts';
import type { Entry } from './entries.ts';
import { routesOf, usesBuiltInSynth } from './needs.ts';

/** The entry that is to follow the open song by itself. */
export interface Following {
  readonly entry: Entry;
  readonly place: number;
  readonly gapSeconds: number;
  readonly scale?: number;
}

interface Offer {
  readonly entry: Entry;
  readonly draft: Draft;
  /** The draft of a song that follows itself moves on with each edit. */
  readonly document: Draft['document'];
  /** As the worker has it. */
  readonly song: Song;
  readonly opened: number;
}

/** Keeps the worker supplied with the next song, and opens that on the page once the worker has changed to it. */
export class HandOver {
  /** By serial. The worker may take up an offer while a later one is on its way. */
  private readonly offers = new Map<number, Offer>();
  private serial = 0;

  constructor(
    private readonly deps: Deps<
      'current' | 'devices' | 'engine' | 'portFrame' | 'songDumps' | 'transport'
    > & {
      instruments: Instruments;
      library: Library;
      opener: Opener;
    },
    following: () => Following | undefined,
    private readonly entered: (entry: Entry) => void,
  ) {
    const { current, engine, library } = deps;
    // Reading and sending a song is worth doing only for a real change.
    const wanted = $derived.by(() => {
      const next = following();
      return JSON.stringify([next, next && library.find(next.entry.songId)?.savedAt, current.opened]);
    });
    $effect(() => {
      void wanted;
      untrack(() => void this.offer(following()));
    });
    engine.restarted.on(() => void this.offer(following()));
    engine.changedSong.on((serial) => this.catchUp(this.offers.get(serial)));
  }

  private async offer(next: Following | undefined): Promise<void> {
    const { current, engine, instruments, library } = this.deps;
    const [serial, { opened }] = [++this.serial, current];
    const draft = next && (await library.read(next.entry.songId));
    if (serial !== this.serial) return;
    if (next && draft) {
      const { entry } = next;
      const { song } = draft.document;
      const marked = entry.transpose ? instruments.withDrumsMarked(song) : song;
      await this.send(serial, next, { entry, draft, document: draft.document, song: marked, opened });
    } else if (this.offers.size > 0) await engine.tell('offerNext');
    for (const earlier of this.offers.keys()) if (earlier < serial) this.offers.delete(earlier);
  }

  private send(serial: number, { entry, place, gapSeconds, scale }: Following, offer: Offer): Promise<void> {
    const { engine } = this.deps;
    const { song, document } = offer;
    const { imported, loop, looping } = document;
    const { start: top, countIn, transpose = 0 } = cueOf(entry, song);
    void this.prepareSound(song, countIn);
    this.offers.set(serial, offer);
    this.deps.songDumps.expect(song);
    const range = {
      loop: looping ? loop : undefined,
      end: earlyEndOf({ song, imported }),
      top,
      countIn,
    };
    const patch = { ...makePatch(song, undefined), transpose: (song.transpose ?? 0) + transpose };
    const next = {
      ...announcementOf(entry, place),
      serial,
      songId: offer.draft.id,
      range,
      scale,
      gap: 1000 * gapSeconds,
    };
    return engine.tell('offerNext', next, moving(patch, buffersOf(patch)));
  }

  /** Does what Play would have done for a song that starts by itself. */
  private async prepareSound(song: Song, countIn: number | undefined): Promise<void> {
    const { devices, portFrame } = this.deps;
    // Until then, the built-in synth stands in for every device.
    await portFrame.settled();
    if (usesBuiltInSynth(routesOf(song), devices)) void portFrame.loadSynth();
    else if (countIn && devices.click.value.device === BUILT_IN_CLICK) void portFrame.wakeAudio();
  }

  private catchUp(offer: Offer | undefined): void {
    const { current, engine, opener, transport } = this.deps;
    // A song that has been opened since has taken its place in the worker.
    if (offer?.opened !== current.opened) return;
    const { entry, draft, song } = offer;
    const cue = cueOf(entry, song);
    const transpose = (song.transpose ?? 0) + (cue.transpose ?? 0);
    // Record was pressed in the song's last moment. The take belongs to that song, so the worker is sent it again.
    if (transport.recording) {
      engine.catchUp({ song, transpose, opened: -1 });
      return void transport.stop();
    }
    const again = draft.id === current.id;
    engine.catchUp({ song, transpose, opened: current.opened + (again ? 0 : 1) });
    if (again) current.cue = cue;
    else void opener.open(draft, undefined, cue);
    this.entered(entry);
  }
}
