import type { Roll } from '../../app/editors/piano-roll/roll.svelte.ts';

/** A pointer, in pixels from the top left of a surface, with the keys that are held. */
export interface Pointer {
  readonly x: number;
  readonly y: number;
  readonly shift?: boolean;
  readonly ctrl?: boolean;
  readonly alt?: boolean;
  readonly touch: boolean;
  /** The right button. */
  readonly secondary: boolean;
}

/** What a press has started. `move` is not called until the pointer has clearly moved. */
export interface Drag {
  move(pointer: Pointer): void;
  end?(moved: boolean): void;
  cancel?(): void;
}

export const snaps = ({ settings }: Roll, { alt }: Pointer): boolean => settings.snap.value && !alt;
export const erases = ({ tool }: Roll, { secondary }: Pointer): boolean => secondary || tool === 'erase';
