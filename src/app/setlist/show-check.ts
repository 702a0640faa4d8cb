// What would go wrong in a show.
import { countOf } from '../../common/text.ts';
import { addTo } from '../../common/collections.ts';
import type { Deps } from '../core.ts';
import type { LibraryEditor } from '../library/editing.ts';
import type { Library } from '../library/library.svelte.ts';
import type { Entry } from './entries.ts';
import {
  absence,
  devicesFor,
  entryDevices,
  IN_ANOTHER_TAB,
  syncedDevices,
  usesBuiltInSynth,
} from './needs.ts';
import type { Outline } from './outline.ts';
import type { Outlines } from './outlines.svelte.ts';
import type { SetlistPlayer } from './setlist.svelte.ts';

export interface Finding {
  /** A `fault` will spoil the show. A `caution` may be just what the user wants. */
  readonly level: 'fault' | 'caution';
  readonly text: string;
  readonly action?: { readonly label: string; run(): unknown };
}

/** What the browser has kept for use with no network. */
export interface Kept {
  readonly app: boolean;
  /** A whole General MIDI set, be it the standard one or the user's. */
  readonly sounds: boolean;
  /** The name of the user's own. */
  readonly soundFont?: string;
}

interface Song {
  readonly name: string;
  readonly entry: Entry;
  readonly outline: Outline;
}

const MAX_NAMED = 3;

function listed(songs: readonly Song[]): string {
  const names = [...new Set(songs.map(({ name }) => `“${name}”`))];
  const more = names.length > MAX_NAMED + 1 ? [countOf(names.splice(MAX_NAMED).length, 'other song')] : [];
  return new Intl.ListFormat('en-GB').format([...names, ...more]);
}

function byDevice(songs: readonly Song[], devicesOf: (song: Song) => Iterable<string>): [string, Song[]][] {
  const found = new Map<string, Song[]>();
  for (const song of songs) for (const device of devicesOf(song)) addTo(found, device, song);
  return [...found];
}

function missingDevices(deps: Deps<'devices' | 'remote'>, songs: readonly Song[]): Finding[] {
  const { devices, remote } = deps;
  const { outputs, inputs, sync } = devices;
  if (devices.inAnotherTab) return [{ level: 'fault', text: `${IN_ANOTHER_TAB}. Close it, or take over.` }];
  const played = byDevice(songs, ({ entry, outline }) => [
    ...devicesFor(outline.routes, devices),
    ...entryDevices(entry, devices),
  ]);
  const missing = (
    level: Finding['level'],
    name: string,
    present: readonly string[],
    role: string,
  ): Finding[] =>
    !name || present.includes(name) ? [] : [{ level, text: `${name} ${absence(deps, name)}. It ${role}.` }];
  return [
    ...played.flatMap(([name, users]) => missing('fault', name, outputs, `is needed by ${listed(users)}`)),
    ...(sync.value.kind === 'internal'
      ? []
      : missing('fault', sync.value.device, inputs, 'is the sync source')),
    ...syncedDevices(devices)
      .filter((name) => !played.some(([other]) => other === name))
      .flatMap((name) => missing('caution', name, outputs, 'is set to follow Tickwire’s clock or time code')),
    ...missing('caution', remote.cueSource.value.device, inputs, 'cues the songs'),
    ...[...new Set(remote.bindings.value.map(({ device }) => device))].flatMap((name) =>
      missing('caution', name, inputs, 'has pedals or pads that were learnt'),
    ),
  ];
}

function sysex({ devices, songDumps }: Deps<'devices' | 'songDumps'>, songs: readonly Song[]): Finding[] {
  const dumps = songs.flatMap(({ name, outline }) =>
    outline.dumps
      .filter((dump) => songDumps.matters(dump))
      .map((dump): Finding => {
        const sends = songDumps.answerTo(dump) ?? false;
        const fate = sends ? 'will be sent' : 'will not be sent unless you say so';
        return {
          level: 'caution',
          text: `“${name}” holds a sysex dump for ${dump.device}, which ${fate}. ${dump.risks}`,
          action: songDumps.answer(dump, !sends),
        };
      }),
  );
  const sent = byDevice(songs, ({ outline }) =>
    [...outline.sysex].filter(
      (name) => !outline.dumps.some((dump) => dump.device === name && dump.alone && songDumps.matters(dump)),
    ),
  ).filter(([name]) => !devices.settings(name).blockSysex);
  const reset = byDevice(songs, ({ entry, outline }) => [
    ...devicesFor(outline.routes, devices),
    ...outline.sysex,
    ...(entry.programs ?? []).map(({ device }) => device),
  ]).filter(([name]) => devices.settings(name).reset !== 'none');
  return [
    // A song can be in a setlist twice.
    ...new Map(dumps.map((finding) => [finding.text, finding])).values(),
    ...sent.map(([name, users]): Finding => ({
      level: 'caution',
      text: `${name} will be sent sysex by ${listed(users)}. That can overwrite its sounds.`,
      action: { label: `Block sysex to ${name}`, run: () => devices.configure(name, { blockSysex: true }) },
    })),
    ...reset.map(([name, users]): Finding => ({
      level: 'caution',
      text: `${name} will be sent the ${devices.settings(name).reset} reset before ${listed(users)}. That sysex undoes what is set on its panel.`,
      action: { label: `Don’t reset ${name}`, run: () => devices.configure(name, { reset: 'none' }) },
    })),
    ...devices.remembered
      .filter((name) => devices.settings(name).sendTimecode || devices.settings(name).sendMachineControl)
      .map((name): Finding => ({
        level: 'caution',
        text: `${name} will be sent sysex that tells it where to play from, as time code or machine control.`,
      })),
  ];
}

function offline(
  { current, devices, portFrame }: Deps<'current' | 'devices' | 'portFrame'>,
  songs: readonly Song[],
  kept: Kept,
): Finding[] {
  const users = songs.filter(({ outline }) => usesBuiltInSynth(outline.routes, devices));
  const findings: Finding[] = [];
  if (!kept.app)
    findings.push({
      level: 'fault',
      text: 'Tickwire is not kept for offline use yet. Reload it once while online.',
    });
  if (users.length > 0 && !kept.sounds)
    findings.push({
      level: kept.soundFont === undefined ? 'fault' : 'caution',
      text:
        kept.soundFont === undefined
          ? `The built-in synth’s sounds are not kept for offline use yet. They are needed by ${listed(users)}.`
          : `“${kept.soundFont}” will play offline, but the standard sounds that fill its gaps are not kept yet.`,
      action: {
        label: 'Keep the sounds',
        run() {
          // A synth that started without them must be loaded again.
          if (devices.synth === 'ready') portFrame.useBanks(current.song.soundBank, true);
          else void portFrame.loadSynth();
        },
      },
    });
  return findings;
}

/** The faults come first. */
export function checkShow(
  deps: Deps<'current' | 'devices' | 'portFrame' | 'remote' | 'songDumps'> & {
    library: Library;
    libraryEditor: LibraryEditor;
    outlines: Outlines;
    setlist: SetlistPlayer;
  },
  kept: Kept,
): Finding[] {
  const { devices, library, outlines, setlist } = deps;
  const findings: Finding[] = [];
  const add = (level: Finding['level'], text: string, action?: Finding['action']): number =>
    findings.push({ level, text, action });
  const songs = setlist.entries.flatMap((entry, index): Song[] => {
    const [song, outline] = [library.find(entry.songId), outlines.of(entry)];
    const which = `Song ${index + 1}${song ? `, “${song.name}”,` : ''}`;
    if (!song || !setlist.isPlayable(entry)) {
      const action = song && {
        label: `Bring back ${song.name}`,
        run: () => deps.libraryEditor.bringBack(song.id),
      };
      add('fault', `${which} has been deleted, and will be skipped.`, action);
    } else if (!outline) add('fault', `${which} cannot be read from the library.`);
    else {
      if (song.unsaved) add('fault', `${which} is not saved, and would not outlast a reload.`);
      return [{ name: song.name, entry, outline }];
    }
    return [];
  });
  const looping = songs.filter(({ outline }) => outline.looping);
  if (devices.isolated === false)
    add('fault', 'Timing is not isolated from the page, so a busy screen can delay notes.');
  findings.push(...missingDevices(deps, songs), ...offline(deps, songs, kept), ...sysex(deps, songs));
  if (looping.length > 0)
    add('caution', `Loop is on in ${listed(looping)}, which will go on until you leave the loop.`);
  return (['fault', 'caution'] as const).flatMap((level) =>
    findings.filter((finding) => finding.level === level),
  );
}
