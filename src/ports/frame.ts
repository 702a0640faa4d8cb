// The entry point of the port frame: it joins the devices to the scheduler worker and to the page.
import { closePort } from '../common/close-port.ts';
import type { Millis } from '../common/units.ts';
import {
  type FrameCommand,
  type FrameReport,
  HANDSHAKE,
  type VirtualInputMessage,
} from '../protocol/frame-page.ts';
import {
  BUILT_IN_CLICK,
  BUILT_IN_SYNTH,
  type FromFrame,
  MAX_SILENCE,
  STALE,
  type ToFrame,
} from '../protocol/frame-worker.ts';
import { BuiltIn } from './built-in.ts';
import { EchoFilter } from './echo-filter.ts';
import { Hardware } from './hardware.ts';
import { HeldRecord } from './held-record.ts';
import { Inputs } from './inputs.ts';
import { LoopCheck } from './loop-check.ts';
import { LostReleases } from './lost-releases.ts';
import { RecentInput } from './recent-input.ts';
import { Sender } from './sender.ts';
import { StallWarning } from './stall-warning.ts';
import { Thru } from './thru.ts';

const WATCH_INPUTS: Millis = 25;
const WATCH_HELD: Millis = 400;

function start(page: MessagePort): void {
  let scheduler: MessagePort | undefined;
  const virtualInputs = new Map<string, MessagePort>();
  let [loopCheck, lastCheck]: (LoopCheck | undefined)[] = [];

  let reportedAt: Millis = 0;

  function report(message: FrameReport): void {
    reportedAt = performance.now();
    page.postMessage(message);
  }
  const tellScheduler = (message: FromFrame): void => scheduler?.postMessage(message);

  const recent = new RecentInput();
  const echoes: EchoFilter = new EchoFilter(
    (input, output) => report({ type: 'echo', input, output }),
    (output, probe) => sender.sendNow(output, probe),
  );
  const inputs = new Inputs(echoes, {
    played,
    ignored(device, bytes, time) {
      tellScheduler({ type: 'ignored', input: { device, bytes, time } });
    },
    intercepts: (device, bytes, time) => loopCheck?.take(device, bytes, time) ?? false,
  });
  const hardware = new Hardware(listDevices, (device, bytes, time) => {
    inputs.receive(device, bytes, time);
    if (performance.now() - reportedAt > MAX_SILENCE) report({ type: 'pong' });
  });
  const stalls = new StallWarning(
    (on) => tellScheduler({ type: 'may-stall', on }),
    (delay, run) => setTimeout(run, delay),
  );
  const tellLatency = (latency: Millis): void => tellScheduler({ type: 'audio-latency', latency });
  const builtIn = new BuiltIn(stalls, (state) => report({ type: 'synth', state }), tellLatency);
  const sender = new Sender(hardware, builtIn, {
    sent: (device, message, time, from) =>
      void (loopCheck?.isProbe(message) || echoes.sent(device, message, time, from)),
    sysexRefused: (device) => report({ type: 'sysex-refused', device }),
  });
  const lostReleases = new LostReleases((device, bytes) => sender.sendNow(device, bytes));
  const thru = new Thru(
    (device, bytes, input) => {
      sender.sendNow(device, bytes, input);
      lostReleases.sent(device, bytes, performance.now());
    },
    (input) => report({ type: 'feedback', input }),
  );
  const heldRecord = new HeldRecord((device, releases) => {
    if (hardware.outputs.has(device)) sender.sendNext(device, releases);
    return hardware.outputs.has(device);
  });

  function listDevices(): void {
    const { access, busy } = hardware;
    const present = [...hardware.inputs.keys(), ...virtualInputs.keys()];
    const outputs = [...hardware.outputs.keys(), BUILT_IN_SYNTH];
    inputs.keep(present, performance.now());
    lostReleases.follow(outputs, performance.now());
    heldRecord.releaseOrphans();
    tellScheduler({ type: 'outputs', names: [...outputs, BUILT_IN_CLICK] });
    report({ type: 'devices', devices: { access, outputs, inputs: present, busy } });
  }

  function played(device: string, bytes: Uint8Array, time: Millis): void {
    const passed = thru.pass(device, bytes, time);
    tellScheduler({
      type: 'input',
      input: recent.add({ device, bytes, time }),
      routing: thru.routing.serial,
      thru: passed,
    });
  }

  /** Runs on the worker's pings and batches, and returns how soon it needs a ping. */
  function tick(now: Millis): Millis | undefined {
    inputs.check(now);
    builtIn.measure();
    const thruHeld = thru.held().filter(([device]) => hardware.outputs.has(device));
    heldRecord.update([...sender.held(), ...thruHeld], now);
    return inputs.watching ? WATCH_INPUTS : heldRecord.watching ? WATCH_HELD : undefined;
  }

  async function checkLoop(output: string | undefined): Promise<void> {
    loopCheck?.cancel();
    loopCheck = undefined;
    if (output === undefined) return;
    const check = new LoopCheck(
      {
        now: () => performance.now(),
        sleep: (time) => new Promise((resolve) => setTimeout(resolve, time)),
        send: (sends) => sender.sendBatch(sends.map((send) => ({ ...send, device: output }))),
      },
      lastCheck,
    );
    loopCheck = lastCheck = check;
    const result = await check.run(hardware.access === 'granted');
    if (loopCheck !== check) return;
    loopCheck = undefined;
    report({ type: 'loop-checked', result });
  }

  function fromScheduler({ data }: MessageEvent<ToFrame>): void {
    if (data.type === 'ping') {
      const [time, { timeOrigin }] = [performance.now(), performance];
      tellScheduler({ type: 'pong', sent: data.sent, time, timeOrigin, within: tick(time) });
    } else if (data.type === 'thru') {
      thru.setRouting(data.routing);
    } else if (data.type === 'sent-ahead') {
      stalls.heeded();
    } else {
      const late = sender.sendBatch(data.sends);
      // What is sent "at once" always arrives a moment late.
      if (late > 1) tellScheduler({ type: 'late', by: late, dropped: late >= STALE });
      tick(performance.now());
    }
  }

  function link(port: MessagePort, lastSerial: number): void {
    // An earlier scheduler is gone, and its notes would never end.
    closePort(scheduler);
    sender.releaseAll();
    scheduler = port;
    port.onmessage = fromScheduler;
    tellScheduler({ type: 'missed', inputs: recent.after(lastSerial) });
    stalls.announce();
    tellLatency(builtIn.latency);
    listDevices();
  }

  function openVirtualInput(name: string, port: MessagePort): void {
    // A source that has failed cannot close its own port, and must not be heard after its successor.
    closePort(virtualInputs.get(name));
    virtualInputs.set(name, port);
    listDevices();
    port.onmessage = ({ data }: MessageEvent<VirtualInputMessage>) => {
      if (data) return inputs.receive(name, data.bytes, performance.now() - data.age);
      closePort(port);
      virtualInputs.delete(name);
      listDevices();
    };
  }

  function useBanks(songBank: string | undefined): void {
    if (!builtIn.useBanks(songBank)) return;
    // The new synth has none of the song's set-up. Unplugged and plugged back in, it is sent that again.
    tellScheduler({ type: 'outputs', names: [...hardware.outputs.keys(), BUILT_IN_CLICK] });
    listDevices();
  }

  function fromPage({ data, ports }: MessageEvent<FrameCommand>): void {
    switch (data.type) {
      case 'link':
        return link(ports[0], data.lastSerial);
      case 'virtual-input':
        return openVirtualInput(data.name, ports[0]);
      case 'request-midi':
        void heldRecord.findOrphans();
        return void hardware.request();
      case 'resume-thru':
        return thru.setRouting(thru.routing);
      case 'release-thru':
        return thru.releaseAll();
      case 'pairs':
        return void (echoes.pairs = data.pairs);
      case 'check-loop':
        return void checkLoop(data.output);
      case 'wake-audio':
        return void builtIn.wake().then(() => report({ type: 'audio-awake' }));
      case 'load-synth':
        return builtIn.load();
      case 'banks':
        return useBanks(data.songBank);
      case 'ping':
        return report({ type: 'pong' });
    }
  }

  page.onmessage = fromPage;
  addEventListener('pagehide', () => {
    closePort(scheduler);
    thru.releaseAll();
    sender.releaseBeforeClosing();
  });
  report({ type: 'hello', isolated: crossOriginIsolated });
  listDevices();
}

addEventListener('message', function shakeHands({ data, origin, source, ports }) {
  // Whoever holds the channel can send sysex to the user's gear, so only our own page gets it, and only once.
  if (data !== HANDSHAKE || origin !== location.origin || source !== parent || !ports[0]) return;
  removeEventListener('message', shakeHands);
  start(ports[0]);
});
