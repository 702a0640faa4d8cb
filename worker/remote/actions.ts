// The actions that the worker carries out itself, and the states that their pads show.
import { parseAction } from '../../src/protocol/remote.ts';
import {
  type Launch,
  type LaunchTarget,
  sceneLaunches,
  startsPattern,
} from '../../src/scheduler/launching/launches.ts';
import type { Scheduler } from '../../src/scheduler/scheduler.ts';
import { levelChanges, levelOf, MAX_LEVEL } from '../../src/song/edit/mix.ts';
import { playableTracks } from '../../src/song/notes.ts';
import type { Track } from '../../src/song/song.ts';
import type { Scale } from './knob.ts';

export type PadState = 'off' | 'waiting' | 'playing';

export interface Action {
  /** Absent for one that only the page can do. */
  press?(): void;
  release?(): void;
  readonly state?: PadState;
  readonly knob?: { readonly value: number; readonly scale: Scale; set(value: number): void };
}

const TEMPO: Scale = { min: 20, max: 300, first: 60, step: 1 };
const VELOCITY: Scale = { min: 1, max: 400, first: 2, step: 2 };
const LEVEL: Scale = { min: 0, max: 100 * MAX_LEVEL, first: 0, step: 1 };

const RUNNING = { stopped: 'off', waiting: 'waiting', 'counting-in': 'waiting', playing: 'playing' } as const;

const lit = (on: boolean | undefined): PadState => (on ? 'playing' : 'off');
/** For a pad whose track, scene or pattern this song lacks. */
const NOTHING: Action = { press: () => undefined, state: 'off' };

function launching(scheduler: Scheduler, launches: readonly Launch[]): Action {
  const { studio } = scheduler;
  const { playing = [], waiting = [] } = scheduler.status().launches ?? {};
  const targetOf = (trackId: number): LaunchTarget => {
    const own = playing.find((other) => other.trackId === trackId);
    return own ? (own.pattern ?? 'stop') : 'arrangement';
  };
  const waits = (launch: Launch): boolean =>
    waiting.some((other) => JSON.stringify(other) === JSON.stringify(launch));
  const plays = (launch: Launch): boolean => 'to' in launch && targetOf(launch.trackId) === launch.to;
  return {
    press() {
      scheduler.launch(launches, studio.settings.launchTiming);
      if (launches.some(startsPattern)) scheduler.play();
    },
    state: launches.length === 0 ? 'off' : launches.every(waits) ? 'waiting' : lit(launches.every(plays)),
  };
}

function onTrack(scheduler: Scheduler, verb: string, track: Track, place: number): Action {
  const { id: trackId, settings, patterns } = track;
  const { song } = scheduler.studio;
  const launch = (to: LaunchTarget | undefined): Action =>
    to === undefined ? NOTHING : launching(scheduler, [{ trackId, to }]);
  const mute = {
    press: () => scheduler.change({ trackId, settings: { muted: !settings.muted } }),
    state: lit(settings.muted),
  };
  switch (verb) {
    case 'slot':
      return launch(song.scenes?.[place]?.patterns[trackId]);
    case 'pattern':
      return launch(patterns?.[place]?.id);
    case 'stop-track':
      return launch('stop');
    case 'return-track':
      return launch('arrangement');
    case 'launch-mute': {
      const waits = launching(scheduler, [{ trackId, muted: !settings.muted }]).state === 'waiting';
      const { press } = launching(scheduler, [{ trackId, muted: waits === !!settings.muted }]);
      return scheduler.status().state === 'stopped' ? mute : { press, state: waits ? 'waiting' : mute.state };
    }
    case 'mute':
      return mute;
    case 'solo':
      return {
        press: () => scheduler.change({ trackId, settings: { solo: !settings.solo } }),
        state: lit(settings.solo),
      };
    case 'arm':
      return {
        press: () => scheduler.change({ trackId, settings: { armed: !settings.armed } }),
        state: lit(settings.armed),
      };
    case 'level': {
      const channel = Number.isNaN(place) ? undefined : place;
      const set = (percent: number): void => {
        for (const [id, mix] of levelChanges(song, track, channel, percent / 100))
          scheduler.change({ trackId: id, settings: mix });
      };
      return { knob: { value: 100 * levelOf(song, track, channel), scale: LEVEL, set } };
    }
    default: {
      const set = (percent: number): void =>
        scheduler.change({ trackId, settings: { velocityScale: percent / 100 } });
      return { knob: { value: 100 * (settings.velocityScale ?? 1), scale: VELOCITY, set } };
    }
  }
}

const ON_TRACKS = [
  'slot',
  'pattern',
  'stop-track',
  'return-track',
  'launch-mute',
  'mute',
  'solo',
  'arm',
  'velocity',
  'level',
];

/** An action as things stand now. */
export function actionOf(scheduler: Scheduler, action: string): Action {
  const { verb, first, second } = parseAction(action);
  const { song, arranger, settings } = scheduler.studio;
  if (ON_TRACKS.includes(verb)) {
    const track = playableTracks(song).at(first);
    return track ? onTrack(scheduler, verb, track, second) : NOTHING;
  }
  switch (verb) {
    case 'scene':
      return song.scenes?.[first]
        ? launching(scheduler, sceneLaunches(song, song.scenes[first].patterns))
        : NOTHING;
    case 'stop-all':
      return launching(scheduler, sceneLaunches(song, {}));
    case 'return-all':
      return launching(
        scheduler,
        sceneLaunches(song, {}).map(({ trackId }) => ({ trackId, to: 'arrangement' })),
      );
    case 'play':
    case 'toggle':
      return { state: RUNNING[scheduler.status().state] };
    case 'record':
      return { state: scheduler.recording ? RUNNING[scheduler.status().state] : 'off' };
    case 'loop':
      return { state: lit(scheduler.range.loop !== undefined) };
    case 'fill':
      return {
        press: () => scheduler.setFill(true),
        release: () => scheduler.setFill(false),
        state: lit(arranger.launcher.filling),
      };
    case 'leave-loop': {
      const { liveLoop } = scheduler.status();
      return { press: () => scheduler.leaveLoop(), state: liveLoop && !liveLoop.loop ? 'waiting' : 'off' };
    }
    case 'tempo': {
      const { bpm, tick } = scheduler.status();
      const set = (heard: number): void =>
        scheduler.change({ tick: Math.floor(tick), bpm: heard / scheduler.transport.scale });
      return settings.sync.kind === 'internal' ? { knob: { value: bpm, scale: TEMPO, set } } : NOTHING;
    }
    default:
      return {};
  }
}
