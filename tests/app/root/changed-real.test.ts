// Changes in mid-take over real files, whose notes overlap, lack note-offs and have no length.
import { expect, test } from 'vitest';
import { readSmf } from '../../../src/smf/read.ts';
import { outputChannels } from '../../../src/song/notes.ts';
import { notesPlayed } from '../../../src/song/take/heard-notes.ts';
import { tempoMap } from '../../../src/song/time/tempo-map.ts';
import { noteOns } from '../../rig/songs.ts';
import { hasCorpus, load, NO_CORPUS, rows } from '../../smf/corpus.ts';
import { start } from './take-rig.ts';

const songs = rows.filter(
  ({ facts: [format, , , notes], length }) => format < 2 && notes < 20_000 && length > 30,
);

const notesIn = (song) => song.tracks.flatMap(({ id }) => notesPlayed(song, id));

if (!hasCorpus) test.skip(NO_CORPUS);

test.each(songs.filter((_, index) => index % 12 === 0).map(({ path }) => path))(
  '%s keeps what was heard before a transposition and under a mute, and the rest as it was',
  async (path) => {
    const rig = await start(readSmf(load(path)).song);
    const before = rig.current.song;
    const band = before.tracks.find((track) => outputChannels(track).length > 1);
    const mute = (muted) =>
      band && rig.current.mix(band.id, { channels: { [outputChannels(band)[0]]: { muted } } });
    rig.begin();
    await rig.until(6000).then(() => mute(true));
    await rig.until(8000).then(() => mute(false));
    await rig.until(9000).then(() => rig.current.edit('Transpose', (song) => ({ ...song, transpose: 2 })));
    await rig.until(11_000);
    const stop = rig.engine.status.tick;
    await rig.stop();

    const heard = noteOns(rig.world.received).map(({ bytes }) => `${bytes[0] & 15} ${bytes[1]} ${bytes[2]}`);
    const kept = notesIn(rig.current.song).sort((a, b) => a.start - b.start);
    const opening = kept
      .slice(0, heard.length)
      .map(({ channel, key, velocity }) => `${channel} ${key} ${velocity}`);
    expect(opening.sort()).toEqual(heard.sort());
    const later = tempoMap(before).tickAt(tempoMap(before).millisAt(stop) + 1000);
    const rest = (notes) =>
      notes
        .flatMap(({ channel, key, start, end }) =>
          end > later && end < Infinity ? `${channel} ${key} ${start > later && start} ${end}` : [],
        )
        .sort();
    expect(rest(kept)).toEqual(rest(notesIn({ ...before, transpose: 2 })));
    expect(rig.current.song.tracks.length).toBe(before.tracks.length);
  },
);
