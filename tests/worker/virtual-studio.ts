import { splitMessages } from '../../src/midi/messages.ts';
import { Tokenizer } from '../../src/midi/tokenizer.ts';
import { Scheduler } from '../../src/scheduler/scheduler.ts';
import { DEFAULT_SETTINGS } from '../../src/scheduler/settings.ts';
import { ModelSynth } from '../rig/model-synth.ts';
import { SendRules } from '../rig/send-rules.ts';

/** The scheduler on a virtual clock, with devices A and B. It refuses any send that some system would refuse, damage or reorder. */
export function virtualStudio(song, settings = {}, step = 4) {
  const lastSend = {};
  const rules = new SendRules();
  const arrivals = [];
  let arrived = 0;
  let plugged = ['A', 'B'];

  const arrivesAt = (time) => (time >= studio.heldUp[0] ? Math.max(time, studio.heldUp[1]) : time);

  const studio = {
    time: 1000,
    /** From then on, sends go nowhere. */
    diedAt: Infinity,
    /** Input is held up on its way from the first time until the second. */
    heldUp: [0, 0],
    /** Sees each send, where `log` has each message. */
    onSend: undefined,
    log: [],
    notices: [],
    settings: { ...DEFAULT_SETTINGS, output: 'A' },
    scheduler: new Scheduler({
      now: () => studio.time,
      aliveAt: () => Math.min(studio.time, studio.diedAt),
      receivedUpTo: () => Math.min(studio.time, arrivals[arrived]?.time ?? Infinity),
      emit: (event) => studio.onEvent?.(event),
      notify: (notice) => studio.notices.push(notice),
      send(device, bytes, time, untimed) {
        const tokenizer = new Tokenizer();
        tokenizer.feed(bytes);
        tokenizer.flush();
        if (tokenizer.skipped > 0) throw new Error(`Invalid bytes: ${bytes}`);
        const last = lastSend[device] ?? { time: 0 };
        // Firefox needs a whole millisecond between sends that are made at different moments.
        const gap = last.madeAt === studio.time ? 0.199 : 1;
        if (!untimed && !(time >= studio.time && time >= last.time + gap))
          throw new Error(`A send for ${time} would be reordered`);
        if (!untimed) lastSend[device] = { time, madeAt: studio.time };
        const [breach] = rules.check(device, bytes, time, studio.time);
        if (breach) throw new Error(breach);
        studio.onSend?.({ device, time, bytes: [...bytes], untimed });
        if (time > studio.diedAt) return;
        for (const message of splitMessages(bytes)) studio.log.push({ device, time, bytes: [...message] });
      },
    }),
    /** Gives a command as the worker does: with a pump straight after. */
    do(name, ...args) {
      const { scheduler } = studio;
      (name in scheduler ? scheduler : scheduler.studio.outlets)[name](...args);
      studio.scheduler.pump();
      return studio;
    },
    record(...args) {
      studio.scheduler.recorder.start(...args);
      return studio.do('pump');
    },
    configure: (change) => studio.do('configure', (studio.settings = { ...studio.settings, ...change })),
    /** What was still on its way to an unplugged device is lost. */
    plug(names) {
      studio.log = studio.log.filter(
        ({ device, time }) => names.includes(device) || !plugged.includes(device) || time <= studio.time,
      );
      return studio.do('connect', (plugged = names));
    },
    /** Has a message arrive from an input. Give them in order of time. */
    arrive: (time, bytes, device = 'B') => void arrivals.push({ time, bytes, device }),
    run(millis) {
      for (const end = studio.time + millis; studio.time < end;) {
        const next = arrivals[arrived];
        // The worker also wakes when a live note is to be decided.
        const decision = Math.max(studio.time + 1, studio.scheduler.studio.chains.nextDecision);
        studio.time = Math.max(
          studio.time,
          Math.min(end, studio.time + step, decision, arrivesAt(next?.time ?? Infinity)),
        );
        if (next && arrivesAt(next.time) <= studio.time)
          studio.scheduler.receive(arrivals[arrived++].device, next.bytes, next.time);
        studio.scheduler.pump();
      }

      return studio;
    },
    to: (device = 'A') => studio.log.filter((message) => message.device === device),
    bytes: (device = 'A') => studio.to(device).map(({ bytes }) => bytes),
    withStatus: (status, device = 'A') => studio.to(device).filter(({ bytes }) => bytes[0] === status),
    noteOns: (device = 'A') => studio.to(device).filter(({ bytes }) => bytes[0] >> 4 === 9 && bytes[2] > 0),
    synth: (device = 'A') => ModelSynth.after(studio.to(device)),
    kinds: () => [...new Set(studio.notices.map(({ kind }) => kind))],
  };
  studio.configure(settings).plug(plugged).do('load', song);
  return studio;
}

/** For `record`. */
export const OVERDUB = { mode: 'overdub', patterns: {}, jams: false };

/** Settings under which keys play this track, if none is armed. */
export const selecting = (selected) => ({ keys: { ...DEFAULT_SETTINGS.keys, selected, chosen: true } });

/** Times from the first, to the microsecond. */
export const offsets = (messages, from = messages[0].time) =>
  messages.map(({ time }) => Math.round((time - from) * 1000) / 1000 + 0);

/** Numbers from 0 to 1 that are the same in every run. */
export const seeded = (seed) => () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
