// Real Chromium with virtual MIDI devices, and a timestamped log of what reaches them.
// virtual-ports.c stands in for the ALSA sequencer; USB and cable delay are not modelled.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';
import { findChromium } from './needs.ts';
import { RigLog } from './rig-log.ts';
import { SendWatch, WATCH_SCRIPT } from './send-watch.ts';
import { virtualSoundCard } from './sound-card.ts';

/** The address bar's pop-up takes over a second of CPU to load unseen. The rest would use the network. */
const UNWANTED_FEATURES = [
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'AimEnabled',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PreconnectToSearch',
];

export const QUIET_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  `--disable-features=${UNWANTED_FEATURES}`,
];

/** Milliseconds on the clock that stamps every message. */
export const now = () => Number(process.hrtime.bigint()) / 1e6;

function buildLibrary(name) {
  const [source, header] = [name, 'virtual-devices.h'].map((file) =>
    fileURLToPath(new URL(file, import.meta.url)),
  );
  const hash = createHash('sha256')
    .update(fs.readFileSync(source))
    .update(fs.readFileSync(header))
    .digest('hex')
    .slice(0, 12);
  const library = join(tmpdir(), `tickwire-virtual-ports-${hash}.so`);
  if (!fs.existsSync(library)) {
    const draft = `${library}.${process.pid}`;
    execFileSync('cc', ['-O2', '-shared', '-fPIC', '-o', draft, source, '-lasound', '-lpthread']);
    fs.renameSync(draft, library);
  }
  return library;
}

/**
 * The devices alone, for a browser that is started with their `env`. Each is a name, or an object:
 * - `id` is what the test calls it, and `name` what the browser does, so that two may share a name.
 * - `input` and `output` give that port a name of its own, or are false where there is none.
 * - `echo: { delay, to, maxSysex }` plays whatever reaches its output into its own input, or that of `to`.
 * - `unplugged` makes it absent at the start, and `busy` has another program hold its ports.
 */
export async function virtualDevices(devices = ['Synth A', 'Synth B', 'Keys'], library = 'virtual-ports.c') {
  const described = devices.map((device) => (typeof device === 'string' ? { id: device } : device));
  const ids = described.map(({ id }) => id);
  function indexOf(id) {
    if (!ids.includes(id)) throw new Error(`No virtual device named ${id}`);
    return ids.indexOf(id);
  }
  const lines = described.map(({ id, name = id, input = name, output = name, unplugged, busy, echo }) => {
    const echoing = [echo ? indexOf(echo.to ?? id) : -1, echo?.delay ?? 0, echo?.maxSysex ?? 0];
    return [name, input || '', output || '', unplugged ? 1 : 0, busy ? 1 : 0, ...echoing].join('\t');
  });

  const dir = fs.mkdtempSync(join(tmpdir(), 'tickwire-rig-'));
  const log = new RigLog(join(dir, 'log'), ids);
  execFileSync('mkfifo', [join(dir, 'ctl')]);
  const control = fs.createWriteStream(join(dir, 'ctl'), { flags: 'r+' });
  await once(control, 'open');

  const command = (verb, device, hex, at) =>
    void control.write(`${at.toFixed(3)} ${verb} ${indexOf(device)} ${hex}\n`);

  return {
    env: {
      ...process.env,
      LD_PRELOAD: buildLibrary(library),
      MIDI_RIG_DIR: dir,
      MIDI_RIG_DEVICES: lines.join('\n'),
    },
    /** What the browser sent to a device, or to any: `{ time, device, bytes }`. */
    received: (device?) => log.messages('out', device),
    /** What `send` and echoes have played so far, with the times at which it really left. */
    sent: (device?) => log.messages('in', device),
    /** Plays bytes from a device into the browser at a time. */
    send: (device, bytes, at = now()) => command('send', device, Buffer.from(bytes).toString('hex'), at),
    unplug: (device, at = now()) => command('unplug', device, '-', at),
    plug: (device, at = now()) => command('plug', device, '-', at),
    /** Forgets the messages so far. */
    clear: () => log.clear(),
    remove() {
      control.destroy();
      log.close();
      fs.rmSync(dir, { recursive: true });
    },
  };
}

/**
 * `permissions: []` refuses MIDI. `profile` is a folder for a browser profile that outlasts the rig. With `sound`, the
 * browser has a sound card, and `onsets` gives the times of what it has played.
 */
export async function launchRig({
  devices = undefined,
  permissions = ['midi', 'midi-sysex'],
  args = [],
  profile = '',
  viewport = { width: 1440, height: 900 },
  hasTouch = false,
  serviceWorkers = 'allow',
  sound = false,
} = {}) {
  const ports = await virtualDevices(devices);
  const card = sound ? await virtualSoundCard(now) : undefined;
  const launch = {
    executablePath: findChromium(),
    args: [...QUIET_FLAGS, ...args],
    env: { ...ports.env, ...card?.env },
    ignoreDefaultArgs: card && ['--mute-audio'],
  };
  const options = { permissions, viewport, hasTouch, serviceWorkers };
  const context = profile
    ? await chromium.launchPersistentContext(profile, { ...launch, ...options })
    : await (await chromium.launch(launch)).newContext(options);
  const browser = context.browser();
  if (WATCH_SCRIPT) await context.addInitScript(WATCH_SCRIPT);
  // A test may have killed the browser.
  const sends = new SendWatch(() => context.cookies().catch(() => []));
  return {
    ...ports,
    browser,
    context,
    sends,
    onsets: card?.onsets,
    close: () =>
      sends.judge(async () => {
        await browser.close().finally(card?.remove);
        ports.remove();
      }),
  };
}
