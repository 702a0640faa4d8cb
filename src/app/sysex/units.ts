import type { Model } from '../../patches/model.ts';
import { auditionFor, type ModelPatch, senderOf } from '../../patches/read.ts';
import { isConductor } from '../../song/notes.ts';
import type { Deps } from '../core.ts';
import type { Instruments } from '../instruments/instruments.svelte.ts';
import type { DumpCapture } from './capture.svelte.ts';

interface Synth {
  readonly model: string;
  readonly unit: number;
}

/** Knows the device number of each synth, which ignores sysex that has any other. */
export class SynthUnits {
  constructor(
    private readonly deps: Deps<'current' | 'devices' | 'preferences'> & {
      dumpCapture: DumpCapture;
      instruments: Instruments;
    },
  ) {
    this.synths = deps.preferences.define<Record<string, Synth>>('dumpRequests', {});
    deps.dumpCapture.kept.on(({ messages, input, output }) => {
      const sender = senderOf(messages);
      if (sender) this.remember(sender.model, sender.unit, input, output);
    });
  }

  /** By port. */
  private readonly synths;

  /** The synth that was last asked or heard on a port. */
  on(port: string): Synth | undefined {
    return Object.hasOwn(this.synths.value, port) ? this.synths.value[port] : undefined;
  }

  remember(model: Model, unit: number, input: string, output = input): void {
    const synth = { model: model.name, unit };
    this.synths.value = { ...this.synths.value, [input]: synth, [output]: synth };
  }

  /** The number that it was last asked by or answered with, or else the channel that it is played on. */
  of(model: Model, output: string): number | undefined {
    const known = [output, ...this.deps.devices.inputsOf(output)]
      .map((port) => this.on(port))
      .find((synth) => synth?.model === model.name);
    return known?.unit ?? (model.unit?.isChannel ? this.channelOf(output) : undefined);
  }

  /** The messages that put a patch in the edit buffer of the synth on an output. */
  audition(patch: ModelPatch, output: string): Uint8Array[] {
    return auditionFor(patch, this.of(patch.model, output));
  }

  /** That of the selected track if it plays there, or else the one that all the tracks there share. */
  private channelOf(output: string): number | undefined {
    const { current, instruments } = this.deps;
    const played = current.song.tracks
      .filter((track) => !isConductor(current.song, track))
      .map((track) => ({ track, ...instruments.channelOf(track) }))
      .filter(({ device }) => device === output);
    const selected = played.find(({ track }) => track.id === current.selectedTrackId);
    const isShared = new Set(played.map(({ channel }) => channel)).size === 1;
    return (selected ?? (isShared ? played[0] : undefined))?.channel;
  }
}
