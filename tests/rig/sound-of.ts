import { dataLength } from '../../src/midi/messages.ts';
import { payloadOf } from '../../src/song/events.ts';
import { renderSong } from '../../src/song/render/render-song.ts';
import { instantsOf } from '../../src/song/sending-order.ts';
import { ModelSynth } from './model-synth.ts';

/**
 * What is heard of `{ time, bytes }` messages on a model synth, as lines: each note's start with its program, its
 * release, its end under the pedals, and the channel's whole state at each note and at each change while one sounds.
 */
export function soundOf(messages) {
  const synth = new ModelSynth();
  const [lines, touched] = [[], new Set<number>()];
  const parts = Array.from({ length: 16 }, () => ({
    ringing: new Set(),
    caught: new Set(),
    state: '',
    values: undefined,
  }));
  let now = [];
  messages.forEach(({ time, bytes }, index) => {
    const [status, key, value] = bytes;
    const [kind, channel] = [status >> 4, status & 15];
    const isDown = (own) => synth.keys.get(`${channel}/${own}`) > 0;
    const [wasDown, sostenuto] = [isDown(key), synth.channels[channel].controllers[66] >= 64];
    synth.receive(bytes);
    for (const part of kind === 15 ? parts : kind === 11 ? [parts[channel]] : []) part.values = undefined;
    if (kind === 15) parts.forEach((_, own) => touched.add(own));
    else {
      const [part, { controllers, sound }] = [parts[channel], synth.channels[channel]];
      if (kind === 9 && value > 0) {
        now.push(`${channel}/${key} struck at ${value} with ${sound}`);
        part.ringing.add(key);
      } else if (kind <= 10 && wasDown)
        now.push(`${channel}/${key} ${kind < 10 ? 'up' : `pressed ${value}`}`);
      if (controllers[66] >= 64 !== sostenuto)
        part.caught = new Set(sostenuto ? [] : [...part.ringing].filter(isDown));
      if (controllers[64] < 64)
        for (const own of part.ringing) if (!isDown(own) && !part.caught.has(own)) part.ringing.delete(own);
      touched.add(channel);
    }
    if (messages[index + 1]?.time === time) return;
    for (const own of touched) {
      const { ringing } = parts[own];
      const { controllers, bend, pressure, parameters } = synth.channels[own];
      const keys = [...ringing].sort();
      const state = keys.length
        ? `${keys} under ${bend} ${pressure} ${(parts[own].values ??= JSON.stringify([parameters, synth.memory, controllers]))}`
        : 'nothing';
      if (state !== (parts[own].state || 'nothing')) now.push(`${own} sounds ${state}`);
      parts[own].state = state;
    }
    for (const line of now.sort()) lines.push(`${time}: ${line}`);
    now = [];
    touched.clear();
  });
  return lines;
}

/** The same for a song, in ticks. */
export function soundOfSong(song) {
  const messages = [];
  for (const rows of instantsOf(renderSong(song).tracks))
    for (const { feed, row } of rows) {
      const { tick, status, data1, data2 } = feed.events;
      const data =
        status[row] < 0xf0
          ? [data1[row], data2[row]].slice(0, dataLength(status[row]))
          : payloadOf(feed.events, row);
      if (status[row] <= 0xf0) messages.push({ time: tick[row], bytes: [status[row], ...data] });
    }
  return soundOf(messages);
}
