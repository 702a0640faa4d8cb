// An hour's setlist of real files with no gaps, on three devices, offline, from Stage, with the page blocked.
// One device is pulled and plugged back in on the way. MINUTES shortens it.
import { isNoteOn } from '../../src/midi/messages.ts';
import { readSmf } from '../../src/smf/read.ts';
import { closingBarLine } from '../../src/song/time/bar-bounds.ts';
import { earlyEnd } from '../../src/song/time/ending.ts';
import { listEvents } from '../../src/song/events.ts';
import { portsOf } from '../../src/song/gear/ports.ts';
import { songEnd } from '../../src/song/song.ts';
import { tempoMap } from '../../src/song/time/tempo-map.ts';
import { serveFolder } from '../rig/app.ts';
import { launchBare } from '../rig/bare-browser.ts';
import { ModelSynth } from '../rig/model-synth.ts';
import { now } from '../rig/rig.ts';
import { note, noteOns, songOf, withStatus } from '../rig/songs.ts';
import { hasCorpus, load, NO_CORPUS, rows } from '../smf/corpus.ts';
import { spread } from './compare.ts';
import { median, memory, round, sleep } from './stats.ts';

const MINUTES = Number(process.env.MINUTES ?? 60);
const SYNTHS = ['Synth A', 'Synth B', 'Synth C'];
const PULLED = 'Synth C';
const deviceOf = (channel) => SYNTHS[channel % 3];
/** A note that is further than this from its time counts as lost. */
const WINDOW = 100;

/** Every seventh file of a song's length that plays on all three devices, until the time is filled. */
function chooseSongs() {
  const fit = rows.filter(({ rejected, length }) => !rejected && length > 45 && length < 6 * MINUTES + 60);
  const songs = [];
  for (let i = 0, start = 0, quarters = 0; start < MINUTES * 60_000 && i < fit.length; i++) {
    const { path } = fit[(7 * i) % fit.length];
    const bytes = load(path);
    const { song } = readSmf(bytes);
    const tempo = tempoMap(song);
    const notes = song.tracks
      .flatMap(({ events }) => listEvents(events))
      .filter(({ status, data2 }) => isNoteOn(status, data2))
      .map(({ tick, status, data1, data2 }) => ({
        time: start + tempo.millisAt(tick),
        bytes: [status, data1, data2],
      }))
      .sort((a, b) => a.time - b.time);
    const devices = new Set(notes.map(({ bytes }) => deviceOf(bytes[0] & 15)));
    if (
      song.format === 2 ||
      portsOf(song).length > 1 ||
      devices.size < 3 ||
      songs.some((it) => it.path === path)
    )
      continue;
    const end = closingBarLine(song, earlyEnd(song) ?? songEnd(song));
    songs.push({
      path,
      bytes,
      notes,
      start,
      firstPulse: Math.round(24 * quarters),
      end: start + tempo.millisAt(end),
    });
    [start, quarters] = [songs.at(-1).end, quarters + Math.ceil(24 * tempo.quartersAt(end) - 1e-6) / 24];
  }
  return songs;
}

/** Pairs each wanted note-on with the next like it that came near its time. */
function pair(wanted, received, origin) {
  const queues = new Map();
  for (const { time, bytes } of noteOns(received))
    queues
      .set(`${bytes}`, queues.get(`${bytes}`) ?? [])
      .get(`${bytes}`)
      .push(time - origin);
  return wanted.map(({ time, bytes }) => {
    const queue = queues.get(`${bytes}`) ?? [];
    while (queue[0] < time - WINDOW) queue.shift();
    return { time, late: queue[0] < time + WINDOW ? queue.shift() - time : undefined };
  });
}

function judge(rig, songs, away) {
  const pulses = withStatus(rig.received(SYNTHS[0]), 0xf8);
  const origin = median(songs.map(({ start, firstPulse }) => pulses[firstPulse].time - start));
  const table = SYNTHS.map((synth) => {
    const received = rig.received(synth);
    const wanted = songs.flatMap(({ notes }) =>
      notes.filter(({ bytes }) => deviceOf(bytes[0] & 15) === synth),
    );
    const paired = pair(wanted, received, origin);
    const wasAway = ({ time }) =>
      synth === PULLED && origin + time > away[0] - WINDOW && origin + time < away[1] + 1000;
    const lost = paired.filter(({ late }) => late === undefined);
    return {
      device: synth,
      notes: wanted.length,
      lost: lost.filter((it) => !wasAway(it)).length,
      'while unplugged': lost.filter(wasAway).length,
      extra: noteOns(received).length - (wanted.length - lost.length),
      ...spread(paired.flatMap(({ late }) => late ?? [])),
      pulses: withStatus(received, 0xf8).length,
      'Starts and Stops': received.filter(({ bytes }) => bytes[0] > 0xf8).length,
      'left down': ModelSynth.after(received).down.length,
    };
  });
  // A pulse that was lost or doubled would put every later downbeat a whole pulse out.
  const joins = songs.map(({ start, firstPulse }) => Math.abs(pulses[firstPulse].time - origin - start));
  console.table(table);
  console.log(
    `Each song's first pulse against its ideal time: median ${round(median(joins))}, worst ${round(Math.max(...joins))}.`,
  );
}

export async function run() {
  if (!hasCorpus) return console.log(`Skipped: ${NO_CORPUS}.`);
  const songs = chooseSongs();
  const server = await serveFolder();
  const rig = await launchBare(server.url, songOf(note(0, 1, 60)), SYNTHS);
  await rig.press('Devices');
  for (const [index, synth] of SYNTHS.entries()) {
    await rig.press(`Send clock to ${synth}`);
    await rig.press(`More for ${synth}`);
    for (let channel = index; index > 0 && channel < 16; channel += 3)
      await rig.press(`Channel ${channel + 1} to ${synth}`);
  }
  await rig.drop(songs.map(({ bytes }, index) => [`Song ${index + 1}.mid`, bytes]));
  await rig.shows(`${songs.length} songs`, 120_000);
  await rig.choose('After each song', 'play');
  await rig.press('Play the setlist on Stage');
  await rig.shows('Next, with no gap');
  await sleep(2000);
  server.close();
  await rig.comeBack();
  await rig.shows('Next, with no gap');
  const sessions = await rig.sessions();
  await rig.block();
  await sleep(3000);

  rig.clear();
  await rig.press('Play');
  const [start, length] = [now(), songs.at(-1).end];
  const away = [start + 0.4 * length, start + 0.4 * length + 20_000];
  rig.unplug(PULLED, away[0]);
  rig.plug(PULLED, away[1]);
  const held = {};
  for (let sixth = 1; sixth <= 6; sixth++) {
    await sleep(start + (sixth * length) / 6 + (sixth === 6 ? 3000 : 0) - now());
    held[`minute ${round((sixth * length) / 360_000, 1)}`] = await memory(rig, sessions);
  }
  console.log(`${songs.length} songs, ${round(length / 60_000, 1)} minutes. Times in ms.`);
  judge(rig, songs, away);
  console.log('Megabytes held:');
  console.table(held);
  await rig.close();
}
