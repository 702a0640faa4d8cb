import { untrack } from 'svelte';
import type { Clock } from '../../worker/clock.ts';
import type { Millis } from '../common/units.ts';
import { Core } from './core.ts';
import { Identify } from './diagnostics/identify.svelte.ts';
import { SetupCheck } from './diagnostics/setup-check.svelte.ts';
import { Exporter } from './document/exporter.svelte.ts';
import { Files } from './document/files.svelte.ts';
import { Opener } from './document/opener.ts';
import { Silences } from './document/silences.svelte.ts';
import { Clips } from './editors/clips.svelte.ts';
import { Sections } from './editors/sections.svelte.ts';
import { Subject } from './editors/subject.svelte.ts';
import { Tracks } from './editors/tracks.svelte.ts';
import { ComputerKeys } from './engine/computer-keys.svelte.ts';
import { DeviceOwner } from './engine/device-owner.ts';
import type { Environment } from './environment.ts';
import { Instruments } from './instruments/instruments.svelte.ts';
import { KnobListener } from './instruments/knob-listener.svelte.ts';
import { Launcher } from './launcher/launcher.svelte.ts';
import { Autosave } from './library/autosave.svelte.ts';
import { Collection, Dumps } from './library/collection.svelte.ts';
import { LibraryEditor } from './library/editing.ts';
import { Library } from './library/library.svelte.ts';
import { Persistence } from './library/persistence.svelte.ts';
import { StoredSettings } from './library/settings.ts';
import { Storage } from './library/storage.svelte.ts';
import { MicrophoneChoice } from './listen/microphone-choice.svelte.ts';
import { Microphone } from './listen/microphone.svelte.ts';
import { Mixer } from './mixer/mixer.svelte.ts';
import { Capture } from './recording/capture.svelte.ts';
import { Recorder, TakeOptions } from './recording/recorder.svelte.ts';
import { Rescue } from './recording/rescue.svelte.ts';
import { RemoteActions } from './remote/actions.ts';
import { Countdown } from './setlist/countdown.svelte.ts';
import { SetlistEditor } from './setlist/editing.ts';
import { Outlines } from './setlist/outlines.svelte.ts';
import { SetlistPlayer } from './setlist/setlist.svelte.ts';
import { SoundBanks } from './sound/sound-banks.svelte.ts';
import { WavExport } from './sound/wav-export.svelte.ts';
import { Stage } from './stage/stage.svelte.ts';
import { DumpCapture } from './sysex/capture.svelte.ts';
import { DumpRequester } from './sysex/requester.svelte.ts';
import { DumpSender } from './sysex/sending.svelte.ts';

/** Storage that hangs must not keep MIDI away. */
const MAX_RESTORE_WAIT: Millis = 3000;

/** The root. Each part is handed what it uses of those built before it. */
export class App extends Core {
  readonly instruments;
  readonly storage;
  readonly autosave;
  readonly dumps;
  readonly storedSetlists;
  readonly takeOptions;
  readonly capture;
  readonly rescue;
  readonly recorder;
  readonly opener;
  readonly soundBanks;
  readonly files;
  readonly library: Library;
  readonly persistence;
  readonly libraryEditor;
  readonly silences;
  readonly wavExport;
  readonly tracks;
  readonly clips;
  readonly subject;
  readonly sections;
  readonly launcher;
  readonly mixer;
  readonly setlist;
  readonly setlistEditor;
  readonly outlines;
  readonly countdown;
  readonly stage;
  readonly remoteActions;
  readonly deviceOwner;
  readonly dumpCapture;
  readonly dumpRequester;
  readonly dumpSender;
  readonly identify;
  readonly setupCheck;
  readonly knobListener;
  readonly computerKeys;
  readonly microphone;
  readonly microphoneChoice;

  /** `own` runs a constructor so that its effects end with the app. */
  constructor(
    environment: Environment,
    readonly own: <Value>(build: () => Value) => Value,
    readonly dispose: () => void,
  ) {
    super(environment);
    const { database, browser } = environment;
    const { clock, current, devices, engine, notices, preferences, transport, trash } = this;
    const { download, liveTakes, playhead, portFrame, remote, stayAwake, thru, view } = this;
    const instruments = (this.instruments = new Instruments({ current, devices, preferences, trash }));
    /** What most parts use some of. Each one's `Deps` says which, and it can reach no other. */
    const playback = { clock, current, devices, engine, notices, preferences, transport, trash };

    // Recording, files and the library.
    const storage = (this.storage = new Storage(database));
    const soundBanks = (this.soundBanks = new SoundBanks({ current, notices, portFrame, storage, trash }));
    const exporter = new Exporter({ download, instruments, notices, preferences, soundBanks }, browser);
    const settings = new StoredSettings({ notices, preferences }, storage);
    const autosave = (this.autosave = new Autosave(playback, storage, exporter));
    const dumps = (this.dumps = new Dumps({ download, notices, trash }, storage));
    const storedSetlists = (this.storedSetlists = new Collection(
      { notices, trash },
      storage,
      'setlists',
      () => this.library.backUp(),
    ));
    const takeOptions = (this.takeOptions = new TakeOptions(preferences));
    const capture = (this.capture = new Capture({ clock, current, engine, notices, thru }));
    const rescue = (this.rescue = new Rescue(playback, database, autosave, exporter));
    const recorder = (this.recorder = new Recorder(
      { ...playback, playhead, portFrame, thru, view },
      takeOptions,
      liveTakes,
      capture,
      rescue,
    ));
    const opener = (this.opener = new Opener({ current, portFrame, transport }, recorder, autosave));
    const files = (this.files = new Files(
      { ...playback, download, instruments, soundBanks, view },
      browser,
      opener,
      recorder,
      exporter,
    ));
    const stores = { storage, settings, autosave, dumps, storedSetlists, soundBanks, rescue };
    const library = (this.library = new Library(
      { ...stores, download, notices, preferences, trash, view },
      opener,
      exporter,
    ));
    const persistence = (this.persistence = new Persistence(
      { ...playback, ...stores },
      database,
      library,
      opener,
    ));
    void persistence.restored.then(() => rescue.findInterrupted());
    this.libraryEditor = new LibraryEditor({ ...playback, autosave, library, opener, storedSetlists });
    this.silences = new Silences({ current, engine, notices, transport });
    this.wavExport = new WavExport({ current, devices, download, notices, recorder });

    // Editing.
    const tracks = (this.tracks = new Tracks({ current }));
    this.clips = new Clips({ current, notices, tracks, transport });
    this.subject = new Subject({ current, engine, playhead, transport });
    this.sections = new Sections({ current, engine, preferences, transport });

    // Performing.
    this.launcher = new Launcher({ current, devices, engine, transport, view });
    this.mixer = new Mixer({ ...playback, instruments });
    const setlist = (this.setlist = new SetlistPlayer({
      ...playback,
      instruments,
      library,
      opener,
      persistence,
      portFrame,
      remote,
      songDumps: this.songDumps,
      storedSetlists,
    }));
    this.setlistEditor = new SetlistEditor({
      autosave,
      current,
      files,
      library,
      notices,
      persistence,
      setlist,
      storedSetlists,
      trash,
    });
    this.outlines = new Outlines({ autosave, devices, library, setlist });
    this.countdown = new Countdown({ clock, engine });
    this.stage = new Stage({ current, devices, engine, playhead, remote, setlist, transport });
    this.remoteActions = new RemoteActions({ engine, recorder, remote, setlist, transport });

    // Gear and inputs.
    this.deviceOwner = new DeviceOwner({ clock, engine, notices, portFrame, transport }, database, recorder);
    const dumpCapture = (this.dumpCapture = new DumpCapture({ devices, dumps, engine, notices, stayAwake }));
    this.dumpRequester = new DumpRequester({ clock, dumpCapture, engine, notices });
    this.dumpSender = new DumpSender({ devices, engine, notices, portFrame, preferences }, database);
    this.identify = new Identify({ clock, devices, engine });
    this.setupCheck = new SetupCheck({ devices, engine, portFrame });
    this.knobListener = new KnobListener({ clock, engine });
    this.computerKeys = new ComputerKeys({ portFrame });
    const microphone = (this.microphone = new Microphone({ clock, portFrame, preferences }));
    this.microphoneChoice = new MicrophoneChoice({ devices, microphone, notices, preferences });
  }
}

/** Builds and starts the app. Its `dispose` ends every effect, timer, worker and frame. */
export function createApp(environment: Environment): App {
  const { clock, browser } = environment;
  const undo = new Set<() => void>();
  function own<Value>(build: () => Value): Value {
    let value!: Value;
    untrack(() => undo.add($effect.root(() => void (value = build()))));
    return value;
  }
  const owned =
    (start: Clock['after'], once: boolean): Clock['after'] =>
    (delay, run) => {
      const stop = start(delay, () => {
        if (once) undo.delete(stop);
        run();
      });
      undo.add(stop);
      return () => undo.delete(stop) && stop();
    };
  const timers = { after: owned(clock.after, true), every: owned(clock.every, false) };
  const dispose = (): void => undo.forEach((end) => undo.delete(end) && end());
  // The devices' coming tells the user that the app is ready, so the last song and the settings must be back by then.
  const midiPermission = async (): ReturnType<typeof browser.midiPermission> => {
    const state = await browser.midiPermission();
    await Promise.race([
      app.persistence.restored,
      new Promise<void>((end) => timers.after(MAX_RESTORE_WAIT, end)),
    ]);
    return state;
  };
  const surroundings = {
    ...environment,
    clock: { ...clock, ...timers },
    browser: { ...browser, midiPermission },
  };
  const app = own(() => new App(surroundings, own, dispose));
  return app;
}
