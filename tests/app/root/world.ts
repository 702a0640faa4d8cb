// Whole apps on a virtual clock: the real root, scheduler and stores, over fake-indexeddb and a stand-in for the frame.
import 'fake-indexeddb/auto';
import { IDBFactory } from 'fake-indexeddb';
import { afterEach, expect, vi } from 'vitest';
import { createApp } from '../../../src/app/app.svelte.ts';
import { WorkerEnded } from '../../../src/app/browser/worker-client.ts';
import { splitMessages } from '../../../src/midi/messages.ts';
import { RecentInput } from '../../../src/ports/recent-input.ts';
import { StallWarning } from '../../../src/ports/stall-warning.ts';
import { Thru } from '../../../src/ports/thru.ts';
import { detectEncoding } from '../../../src/smf/detect-encoding.ts';
import { asClips } from '../../../src/smf/format-2/as-clips.ts';
import { readSmf } from '../../../src/smf/read.ts';
import { writeSmf } from '../../../src/smf/write.ts';
import { listEvents } from '../../../src/song/events.ts';
import { openDatabase } from '../../../src/store/database.ts';
import { Journal } from '../../../src/store/journal.ts';
import { startSchedulerService } from '../../../worker/scheduler-service.ts';

const DEVICES = ['Synth A', 'Synth B', 'Keys'];
const worlds = [];

afterEach(() => {
  const errors = worlds.splice(0).flatMap((world) => world.end());
  vi.restoreAllMocks();
  expect(errors).toEqual([]);
});

/** A thread runs its tasks in order of time, but none while it is stalled or once it is dead. */
class Thread {
  stalledUntil = 0;
  dead = false;
  /** How long each task takes. */
  cost = 0;

  constructor(world) {
    this.world = world;
    const born = world.time;
    const after = (delay, run) => this.at(world.time + Math.max(0, delay), run);
    this.clock = {
      now: () => world.time - born,
      origin: () => born,
      after,
      every(interval, run) {
        let cancel = after(interval, function tick() {
          cancel = after(interval, tick);
          run();
        });
        return () => cancel();
      },
    };
  }

  stall(millis) {
    this.stalledUntil = Math.max(this.stalledUntil, this.world.time + millis);
  }

  at(time, run) {
    const task = { time, run, thread: this };
    this.world.tasks.push(task);
    return () => (this.world.tasks = this.world.tasks.filter((other) => other !== task));
  }
}

/** One way of a channel. It keeps order, and takes as long as the world says. */
function pipe(world, threadOf) {
  let last = 0;
  return (run) => threadOf().at((last = Math.max(last, world.time + world.delay())), run);
}

/** A message channel whose ends are told their thread when they are handed over. */
function channel(world) {
  const [port1, port2] = [0, 1].map(() => ({ waiting: [], close() {} }));
  for (const [from, to] of [
    [port1, port2],
    [port2, port1],
  ]) {
    const send = pipe(world, () => to.thread);
    from.postMessage = (data) => {
      const copy = structuredClone(data);
      if (to.thread) send(() => to.onmessage?.({ data: copy }));
      else to.waiting.push(() => from.postMessage(copy));
    };
  }
  return { port1, port2 };
}

function handOver(port, thread) {
  port.thread = thread;
  for (const post of port.waiting.splice(0)) post();
  return port;
}

function startWorker(tab, { onPush }) {
  const { world } = tab;
  const thread = (tab.worker = new Thread(world));
  const [toWorker, toPage] = [pipe(world, () => thread), pipe(world, () => tab.page)];
  const service = startSchedulerService(thread.clock, new Journal(), (report) => {
    const copy = structuredClone(report);
    toPage(() => thread.dead || onPush(copy));
  });
  const pending = [];
  return {
    call: (name, ...args) =>
      new Promise((resolve, reject) => {
        const copy = structuredClone(args);
        pending.push(reject);
        toWorker(async () => {
          const answer = structuredClone(await service.api[name](...copy));
          toPage(() => resolve(answer));
        });
      }),
    sendPorts: (port) => toWorker(() => service.connect(handOver(port, thread))),
    terminate() {
      thread.dead = true;
      for (const reject of pending) reject(new WorkerEnded());
    },
  };
}

/** Speaks the frame's protocol, with devices that take what they are sent and play what the test says. */
function startFrame(tab, onReport) {
  const { world } = tab;
  const thread = (tab.frame = new Thread(world));
  const [toFrame, toPage] = [pipe(world, () => thread), pipe(world, () => tab.page)];
  const report = (message) => toPage(() => frame.onReport(message));
  const recent = new RecentInput();
  const { now, origin, after } = thread.clock;
  let [worker, names, access] = [undefined, [], 'unasked'];
  const thru = new Thru(
    (device, bytes) => world.passed.push({ device, bytes: [...bytes], time: world.time }),
    () => undefined,
  );
  const stalls = new StallWarning((on) => worker?.postMessage({ type: 'may-stall', on }), after);
  function fromWorker({ data }) {
    if (data.type === 'ping')
      return worker.postMessage({ type: 'pong', sent: data.sent, time: now(), timeOrigin: origin() });
    if (data.type === 'thru') return thru.setRouting(data.routing);
    if (data.type === 'sent-ahead') return stalls.heeded();
    for (const { device, bytes, time, heardAfter } of data.sends) {
      world.lateBy = Math.max(world.lateBy, now() - time);
      for (const message of splitMessages(bytes))
        world.received.push({ device, bytes: [...message], time: time + heardAfter + origin() });
    }
  }
  function list(state) {
    access = state;
    worker?.postMessage({ type: 'outputs', names });
    const devices = { access, outputs: [...names, 'Built-in synth'], inputs: names, busy: [] };
    report({ type: 'devices', devices });
  }
  /** Freezes now and then, as Chromium does over the audio output and the sounds. */
  const load = (what, freezes) =>
    stalls.during(async () => {
      if (tab.loaded.includes(what)) return;
      tab.loaded.push(what);
      for (const millis of freezes) {
        thread.stall(millis);
        await new Promise((resolve) => after(millis + 100, resolve));
      }
    });
  tab.loaded = [];
  const commands = {
    ping: () => report({ type: 'pong' }),
    'request-midi'() {
      if (names.length > 0) return;
      list('asking');
      after(world.connectTime, () => ((names = DEVICES), list('granted')));
    },
    'wake-audio': () => load('click', [120]).then(() => report({ type: 'audio-awake' })),
    'load-synth': () => load('synth', [220, 200, 200]).then(() => report({ type: 'synth', state: 'ready' })),
    link({ lastSerial }, port) {
      worker = Object.assign(handOver(port, thread), { onmessage: fromWorker });
      worker.postMessage({ type: 'missed', inputs: recent.after(lastSerial) });
      stalls.announce();
      list(access);
    },
  };
  const frame = {
    onReport,
    remove: () => (thread.dead = true),
    post: (command, port) => toFrame(() => commands[command.type]?.(command, port)),
  };
  tab.send = (device, bytes, time = world.time) =>
    thread.at(time, () => {
      const input = recent.add({ device, bytes: Uint8Array.from(bytes), time: time - origin() });
      worker.postMessage({
        type: 'input',
        input,
        routing: thru.routing.serial,
        thru: thru.pass(device, input.bytes, input.time),
      });
    });
  tab.setAudioLatency = (latency) => worker.postMessage({ type: 'audio-latency', latency });
  tab.plug = (names) => worker.postMessage({ type: 'outputs', names });
  report({ type: 'hello', isolated: true });
  return frame;
}

function storageOf(items = {}) {
  return Object.setPrototypeOf(items, {
    getItem: (key) => items[key] ?? null,
    setItem: (key, value) => void (items[key] = value),
    removeItem: (key) => void Reflect.deleteProperty(items, key),
  });
}

/** One browser profile, with any number of tabs. */
export class World {
  time = 1000;
  /** How long the next message between threads takes. */
  delay = () => 0.1;
  /** How long the system takes to list its devices. */
  connectTime = 0;
  /** What the scheduler has sent to the devices. */
  received = [];
  /** What thru has passed to them. */
  passed = [];
  /** The most that a send has been overdue on reaching the frame. */
  lateBy = 0;
  tasks = [];
  tabs = [];
  /** By name, the requests for a lock. The first one holds it. */
  private locks = new Map();
  private errors = [];

  constructor() {
    vi.stubGlobal('indexedDB', new IDBFactory());
    vi.stubGlobal('localStorage', storageOf());
    vi.stubGlobal('navigator', { userAgent: '' });
    vi.stubGlobal('reportError', (error) => this.errors.push(error));
    worlds.push(this);
  }

  /** Opens a tab and lets it start. Given the `session` of an earlier one, it is that tab reloaded. */
  async open({ session = storageOf(), wait = 100, open = openDatabase, pickFile = undefined } = {}) {
    const tab = { world: this, page: new Thread(this), session, downloads: [] };
    const others = () => this.tabs.filter((other) => other !== tab);
    tab.channel = {
      close() {},
      postMessage: (data) =>
        others().forEach(({ page, channel }) => page.at(this.time, () => channel.onmessage({ data }))),
    };
    tab.app = createApp({
      clock: tab.page.clock,
      scheduler: (listeners) => startWorker(tab, listeners),
      frame: (onReport) => startFrame(tab, onReport),
      database: {
        open,
        journal: new Journal(),
        tabs: tab.channel,
        session,
        lock: (name, options) => this.lock(name, tab, options),
        persistent: async () => true,
      },
      browser: {
        channel: () => channel(this),
        midiPermission: async () => 'granted',
        readSong: async (file) => {
          const read = readSmf(new Uint8Array(await file.arrayBuffer()));
          const song = asClips(read.song);
          return { ...read, song, ...(await detectEncoding(song)) };
        },
        download: (name, extension, bytes) => tab.downloads.push(new File([bytes], `${name}.${extension}`)),
        pickFile,
        stayAwake: () => () => undefined,
      },
    });
    /** Ends the tab with no warning. */
    tab.kill = () => {
      for (const thread of [tab.page, tab.worker, tab.frame]) thread.dead = true;
      for (const [name, line] of this.locks)
        this.setLine(
          name,
          line.filter((own) => own.tab !== tab),
        );
      tab.app.dispose();
      this.tabs = others();
    };
    tab.reload = () => {
      tab.app.persistence.unload();
      tab.app.deviceOwner.unload();
      tab.kill();
      return this.open({ session });
    };
    tab.tap = (key, time = this.time, length = 50) => {
      tab.send('Keys', [0x90, key, 100], time);
      tab.send('Keys', [0x80, key, 0], time + length);
    };
    tab.notices = () => tab.app.notices.list.map(({ text }) => text).join('\n');
    this.tabs.push(tab);
    if (wait > 0) await this.until(tab.app.persistence.restored).then(() => this.run(wait));
    return tab;
  }

  /** Lets time pass. The database takes a few of its own turns for each virtual millisecond. */
  async run(millis) {
    for (const end = this.time + millis; ;) {
      await new Promise(setImmediate);
      this.tasks = this.tasks.filter(({ thread }) => !thread.dead);
      const due = ({ time, thread }) => Math.max(time, thread.stalledUntil);
      let next;
      for (const task of this.tasks)
        if (!next || (due(task) - due(next) || task.time - next.time) < 0) next = task;
      if (!next || due(next) > end) return void (this.time = end);
      this.tasks.splice(this.tasks.indexOf(next), 1);
      this.time = Math.max(this.time, due(next));
      next.run();
      next.thread.stall(next.thread.cost);
    }
  }

  /** Lets time pass until a promise settles, and returns its value. */
  async until(promise) {
    let done = false;
    const settled = promise.finally(() => (done = true));
    while (!done) await this.run(1);
    return settled;
  }

  end() {
    for (const tab of this.tabs) tab.kill();
    return this.errors;
  }

  private lock(name, tab, { steal = false, onWait = undefined, onStolen = undefined } = {}) {
    return new Promise((resolve) => {
      const release = () =>
        this.setLine(
          name,
          this.locks.get(name).filter((other) => other !== own),
        );
      const own = { tab, onStolen, grant: () => resolve(release) };
      const line = this.locks.get(name) ?? [];
      this.setLine(name, steal ? [own, ...line.slice(1)] : [...line, own]);
      if (steal) line[0]?.tab.page.at(this.time, () => line[0].onStolen?.());
      else if (line.length > 0) onWait?.();
    });
  }

  private setLine(name, line) {
    this.locks.set(name, line);
    line[0]?.grant();
  }
}

export const fileOf = (song, name) => new File([writeSmf(song)], `${name}.mid`);

/** The note-ons of each track that has any, as `[tick, key]`. */
export const notesOf = ({ tracks }) =>
  tracks
    .map(({ events }) =>
      listEvents(events).flatMap(({ tick, status, data1, data2 }) =>
        status >> 4 === 9 && data2 ? [[tick, data1]] : [],
      ),
    )
    .filter((notes) => notes.length > 0);

export const keysOf = (song) => notesOf(song).map((notes) => notes.map(([, key]) => key));

/** Makes every write to the database fail, until the function returned is called. */
export function fillDisk() {
  const put = vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(() => {
    throw new DOMException('Full', 'QuotaExceededError');
  });
  return () => put.mockRestore();
}
