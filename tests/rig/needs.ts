// What the tests need from the system.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export const onPath = (...names) =>
  names
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((dir) => join(dir, name)))
    .find((path) => existsSync(path));

export const findChromium = () =>
  process.env.CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome');

export const findFirefox = () => process.env.FIREFOX ?? onPath('firefox-esr', 'firefox');

/** The rig replaces ALSA, so it needs Linux. In CI it is never skipped. */
export const rigRuns = process.platform === 'linux' || Boolean(process.env.CI);

/** By their Debian names. */
export const missingPackages = () =>
  Object.entries({
    chromium: findChromium(),
    ffmpeg: onPath('ffmpeg'),
    gcc: onPath('cc'),
    'libasound2-dev': existsSync('/usr/include/alsa/asoundlib.h'),
    midicsv: onPath('midicsv'),
    pulseaudio: onPath('pulseaudio'),
    'pulseaudio-utils': onPath('parec'),
  }).flatMap(([name, found]) => (found ? [] : [name]));
