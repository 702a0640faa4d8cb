import { untrack } from 'svelte';
import { addTo } from '../../common/collections.ts';
import { memoize } from '../../common/memo.ts';
import type { Millis } from '../../common/units.ts';
import { fingerprintOf } from '../../midi/sysex-effect.ts';
import { memoryWrites } from '../../patches/memory-writes.ts';
import { gapFor } from '../../patches/read.ts';
import { BUILT_IN_SYNTH } from '../../protocol/frame-worker.ts';
import { sysexParts } from '../../scheduler/score/wire-events.ts';
import type { SchedulerSettings } from '../../scheduler/settings.ts';
import type { Destinations } from '../../song/gear/ports.ts';
import type { Song } from '../../song/song.ts';
import type { Current } from '../document/current.svelte.ts';
import type { Devices } from '../engine/devices.svelte.ts';
import type { Action, Notices } from '../notices.svelte.ts';
import type { Preferences } from '../preferences.svelte.ts';
import { sizeRiskHere } from './size-limits.ts';

/** The sysex that a song has for one device, and that is not sent unasked. */
export interface SongDump {
  /** The same for the same messages and device, in any song. */
  readonly id: string;
  readonly device: string;
  readonly fingerprints: readonly string[];
  /** What the synth needs between its messages. */
  readonly gap: Millis;
  /** True if the song has no other sysex for the device. */
  readonly alone: boolean;
  /** Why, as sentences. */
  readonly risks: string;
}

const risksIn = memoize((messages: readonly Uint8Array[]) => {
  const writes = new Set(memoryWrites(messages));
  const risky = messages.filter((message) => writes.has(message) || sizeRiskHere(message.length));
  const fingerprints = risky.map(fingerprintOf);
  return {
    id: fingerprintOf(new TextEncoder().encode(fingerprints.join())),
    fingerprints,
    gap: gapFor(risky),
    alone: risky.length === messages.length,
    overwrites: writes.size > 0,
    longest: risky.reduce((max, { length }) => Math.max(max, length), 0),
  };
});

export function dumpsIn(song: Song, destinations: Destinations): SongDump[] {
  const byDevice = new Map<string, ReturnType<typeof risksIn>[]>();
  for (const { device, messages } of sysexParts(song, destinations))
    addTo(byDevice, device, risksIn(messages));
  return [...byDevice].flatMap(([device, all]) => {
    const parts = all.filter(({ longest }) => longest > 0);
    if (parts.length === 0) return [];
    const risks = [
      parts.some(({ overwrites }) => overwrites) && 'It can overwrite the sounds stored there.',
      sizeRiskHere(Math.max(...parts.map(({ longest }) => longest))),
    ];
    return {
      id: [...parts.map(({ id }) => id), device].join(' '),
      device,
      fingerprints: parts.flatMap(({ fingerprints }) => fingerprints),
      gap: Math.max(...parts.map(({ gap }) => gap)),
      alone: all.every(({ alone }) => alone),
      risks: risks.filter(Boolean).join(' '),
    };
  });
}

/** Keeps the dumps in songs from the devices until the user has agreed. Nothing waits for the answer. */
export class SongDumps {
  constructor(
    private readonly deps: { current: Current; devices: Devices; notices: Notices; preferences: Preferences },
  ) {
    this.answers = deps.preferences.define<Record<string, boolean | undefined>>('songDumps', {});
    const asking = $derived(this.open.filter((dump) => this.matters(dump)));
    const occasion = $derived(`${deps.current.opened} ${asking.map(({ id }) => id).join()}`);
    $effect(() => {
      void occasion;
      const dumps = untrack(() => asking);
      untrack(() => dumps.forEach((dump) => this.ask(dump)));
      return () => dumps.forEach(({ id }) => deps.notices.dismiss(id));
    });
  }

  private readonly answers;
  private readonly open = $derived.by(() => dumpsIn(this.deps.current.songHeard, this.deps.devices));
  private coming = $state.raw<readonly SongDump[]>([]);
  private seen: readonly SongDump[] = [];
  /** None is ever dropped: the worker may still be playing its song when it hears of the next. */
  private readonly all = $derived.by(() => {
    const fresh = [...this.open, ...this.coming].filter(({ id }) => !this.seen.some((old) => old.id === id));
    return (this.seen = fresh.length > 0 ? [...this.seen, ...fresh] : this.seen);
  });

  readonly forScheduler: SchedulerSettings['dumps'] = $derived.by(() =>
    this.all.map((dump) => ({
      id: dump.id,
      fingerprints: dump.fingerprints,
      gap: dump.gap,
      allowed: [BUILT_IN_SYNTH, ...(this.answerTo(dump) ? [dump.device] : [])],
    })),
  );

  /** Comes before the worker is given a song that is not open yet. */
  expect(song: Song): void {
    this.coming = dumpsIn(song, this.deps.devices);
  }

  /** False where there is nothing to ask: nothing is stored there, or no song's sysex reaches it. */
  matters({ device }: SongDump): boolean {
    return device !== BUILT_IN_SYNTH && !this.deps.devices.settings(device).blockSysex;
  }

  answerTo({ id }: SongDump): boolean | undefined {
    return this.answers.value[id];
  }

  /** The action that gives an answer. */
  answer({ id }: SongDump, sends: boolean): Action {
    return {
      label: sends ? 'Send with the song' : 'Don’t send',
      run: () => {
        this.answers.value = { ...this.answers.value, [id]: sends };
        this.deps.notices.dismiss(id);
      },
    };
  }

  private ask(dump: SongDump): void {
    const { current, notices } = this.deps;
    const [{ id: key, device, risks }, sends] = [dump, this.answerTo(dump)];
    if (sends === undefined) {
      const text = `“${current.name}” holds a sysex dump for ${device}, which will not be sent unless you say so. ${risks}`;
      return notices.ask(text, [this.answer(dump, true), this.answer(dump, false)], key);
    }
    const text = `“${current.name}” ${sends ? 'sends' : 'does not send'} its dump to ${device}, as you chose.`;
    notices.info(text, { key, action: this.answer(dump, !sends) });
  }
}
