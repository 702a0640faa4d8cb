import type { Plugin, Rolldown } from 'vite';

/** Matches the modules whose paths hold one of these, on any system. */
const anyOf = (...paths: string[]): RegExp => new RegExp(paths.join('|').replaceAll('/', '[\\\\/]'));

const group = (name: string, test: RegExp): Rolldown.CodeSplittingGroup => ({
  name,
  test,
  tags: ['$initial'],
});

/**
 * Many small chunks compress badly, so the code that the app starts with is kept in a few. The first is also the
 * frame's and the worker's, and the second the worker's: neither may need a document.
 */
export const FIRST_LOAD_GROUPS = [
  group('midi', anyOf('src/common/', 'src/midi/', 'src/protocol/', 'node_modules/idb/', 'preload-helper')),
  group(
    'song',
    anyOf(
      'src/song/',
      'src/store/journal',
      'worker/(clock|song-patch)',
      'scheduler/(general-midi|launching/launches|settings|score/wire-events)',
    ),
  ),
  group(
    'page',
    anyOf('src/app/', 'src/ui/\\w+/', 'src/smf/', 'src/store/', 'node_modules/(@lucide/)?svelte/'),
  ),
];

/** The first load lists every style sheet and every chunk that loads on demand, so their names are only hashes. */
export const SHORT_NAMES: Rolldown.OutputOptions = {
  assetFileNames: ({ names }) => `assets/${names[0]?.endsWith('.css') ? '' : '[name]-'}[hash:7][extname]`,
  chunkFileNames: ({ isDynamicEntry }) => `assets/${isDynamicEntry ? '' : '[name]-'}[hash:7].js`,
};

const UNUSED_IN_WEBMIDI = [
  // The frame turns the argument checks off.
  [/wm\.validation/g, 'false'],
  // It reads only a message's bytes, and not its controller's description.
  [/description: "[^"\n]*",?/g, ''],
] as const;

/** Leaves out what a bundler cannot tell is unused. Each cut is padded to its old length, so that source maps hold. */
export const trimWebMidi: Plugin = {
  name: 'trim-webmidi',
  apply: 'build',
  transform: {
    filter: { id: anyOf('node_modules/webmidi/') },
    handler: (source) => ({
      code: UNUSED_IN_WEBMIDI.reduce(
        (code, [unused, rest]) => code.replace(unused, ({ length }) => rest.padEnd(length)),
        source,
      ),
      map: null,
    }),
  },
};
