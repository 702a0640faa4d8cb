import type { Scene, Song } from '../song.ts';

type Slots = Scene['patterns'];

export const MAX_SCENES = 256;

/** The first of A to Z, AA, AB and so on that is not among the names. */
export function freeName(named: readonly { name: string }[] = []): string {
  const letters = (n: number): string =>
    (n >= 26 ? letters(Math.floor(n / 26) - 1) : '') + String.fromCharCode(65 + (n % 26));
  const taken = new Set(named.map(({ name }) => name));
  let count = 0;
  while (taken.has(letters(count))) count++;
  return letters(count);
}

const filled = (slots: Slots): Slots =>
  Object.fromEntries(Object.entries(slots).filter(([, id]) => id !== undefined));

export const editScenes = (song: Song, edit: (slots: Slots, index: number) => Slots): Song =>
  song.scenes
    ? {
        ...song,
        scenes: song.scenes.map((scene, index) => ({
          ...scene,
          patterns: filled(edit(scene.patterns, index)),
        })),
      }
    : song;

export function addScene(song: Song, slots: Slots, at = song.scenes?.length ?? 0): Song {
  const { scenes = [] } = song;
  if (scenes.length >= MAX_SCENES) throw new RangeError(`A song can have ${MAX_SCENES} scenes.`);
  return { ...song, scenes: scenes.toSpliced(at, 0, { name: freeName(scenes), patterns: filled(slots) }) };
}

/** Without a pattern, empties the slot. */
export const setSlot = (song: Song, scene: number, trackId: number, pattern: number | undefined): Song =>
  editScenes(song, (slots, index) => (index === scene ? { ...slots, [trackId]: pattern } : slots));

/** Puts a pattern in the first scene that has none for its track, or else in a new scene. */
export function fillSlot(song: Song, trackId: number, pattern: number): Song {
  const { scenes = [] } = song;
  const free = scenes.findIndex(({ patterns }) => patterns[trackId] === undefined);
  if (free >= 0) return setSlot(song, free, trackId, pattern);
  return scenes.length < MAX_SCENES ? addScene(song, { [trackId]: pattern }) : song;
}

export function renameScene(song: Song, index: number, name: string): Song {
  const { scenes = [] } = song;
  if (name === '') throw new RangeError('A scene needs a name.');
  if (scenes.some((other, at) => other.name === name && at !== index))
    throw new RangeError(`There is a scene called “${name}” already.`);
  return { ...song, scenes: scenes.map((scene, at) => (at === index ? { ...scene, name } : scene)) };
}

/** Its patterns stay in their tracks. */
export const deleteScene = (song: Song, index: number): Song => ({
  ...song,
  scenes: song.scenes?.toSpliced(index, 1),
});

export function moveScene(song: Song, index: number, to: number): Song {
  const { scenes = [] } = song;
  return scenes[index] && scenes[to]
    ? { ...song, scenes: scenes.toSpliced(index, 1).toSpliced(to, 0, scenes[index]) }
    : song;
}
