import { parseMidi } from 'midi-file';
import { ModelSynth } from '../rig/model-synth.ts';
import { now } from '../rig/rig.ts';
import { BAR, note, noteOns, QUARTER, run, songOf, withPatterns, withStatus } from '../rig/songs.ts';
import { Meta, tempoEvent, textEvent } from '../../src/song/meta.ts';
import { placeClip } from '../../src/song/edit/place-clips.ts';
import { withSettings } from '../../src/song/song.ts';
import { expect, test } from './fixtures.ts';

/** The export as another parser reads it, timed in bars from 0. */
async function exported(app) {
  const { header, tracks } = parseMidi(await app.download());
  return tracks.map((events) => {
    let tick = 0;
    return events.map((event) => ({ ...event, bar: (tick += event.deltaTime) / header.ticksPerBeat / 4 }));
  });
}
const only = (events, type) => events.filter((event) => event.type === type);
const barsOf = (events, key) =>
  only(events, 'noteOn').flatMap(({ bar, noteNumber }) => (noteNumber === key ? Math.floor(bar) : []));
const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);

/** Finds places in an arrangement that shows so many bars, from a bar that counts from 0 and a track's name. */
async function arrangement({ control }, bars) {
  const { x, y, width } = await control('slider', 'Ruler').boundingBox();
  return async (bar, track = undefined) => {
    const row = track && (await control('button', track).boundingBox());
    return [x + (bar * width) / (bars * 1.02), row ? row.y + row.height / 2 : y + 8];
  };
}

async function drag({ page }, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up();
}

test('verse, chorus, verse: written with two drum patterns, a bass and a sweep, rearranged, and heard as exported', async ({
  app,
  rig,
}) => {
  const { page, control } = app;
  const rightClick = (at) => page.mouse.click(...at, { button: 'right' });
  await app.press('Add drum track');
  await app.choose('Device for Drums', 'Synth A');
  await app.press('Bass Drum 1, step 1');
  await app.press('Add instrument track');
  await app.choose('Device for Instrument', 'Synth B');
  await app.press('C2, step 1');

  await app.tab('Arrangement');
  const at = await arrangement(app, 16);
  for (const track of ['Drums', 'Instrument']) await drag(app, await at(0.96, track), await at(11.96, track));
  for (const [bar, name] of [
    [0, 'Verse'],
    [4, 'Chorus'],
    [8, 'Verse'],
  ]) {
    await rightClick(await at(bar + 0.05));
    await app.pick('Add marker');
    await app.type('Marker name', name);
  }

  // Every press of the mouse or of a key is counted.
  await page.evaluate(
    `actions = 0; for (const type of ['pointerdown', 'keydown']) addEventListener(type, () => actions++, true)`,
  );
  await rightClick(await at(5, 'Drums'));
  await app.pick('Make a variation for this section');
  await app.press('Acoustic Snare, step 5');
  await app.press('Acoustic Snare, step 13');
  expect(await page.evaluate('actions')).toBe(4);

  await app.press('Instrument');
  await app.tab('Piano roll');
  await app.choose('Pattern shown', 'Timeline');
  await app.press('Zoom to fit');
  await app.choose('Lane', 'CC 74 Brightness');
  const lane = await page.getByRole('application', { name: /lane$/ }).boundingBox();
  const inLane = (bar, share) => [
    lane.x + (bar * lane.width) / (12 * 1.02),
    lane.y + 1 + (lane.height - 2) * (1 - share),
  ];
  await drag(app, inLane(4.3, 0), inLane(7.7, 1));

  await app.tab('Arrangement');
  const grip = await control('button', 'Select section Chorus').boundingBox();
  await page.evaluate('actions = 0');
  await drag(app, [grip.x + 9, grip.y + 9], await at(12));
  expect(await page.evaluate('actions')).toBe(1);

  await page.keyboard.press('Escape');
  await page.mouse.dblclick(...(await at(1.5, 'Drums')));
  await app.press('Closed Hi-Hat, step 9');
  await app.type('Tempo', '600');

  await page.reload();
  await app.connected();
  const [conductor, drums, bass] = await exported(app);
  expect(only(conductor, 'marker').map(({ bar, text }) => `${bar} ${text}`)).toEqual([
    '0 Verse',
    '4 Verse',
    '8 Chorus',
  ]);
  expect([36, 42, 38].map((key) => barsOf(drums, key))).toEqual([
    range(0, 12),
    range(0, 8),
    range(8, 12).flatMap((bar) => [bar, bar]),
  ]);
  expect(barsOf(bass, 36)).toEqual(range(0, 12));
  const sweep = only(bass, 'controller').filter(
    ({ bar, controllerType }) => controllerType === 74 && bar > 8,
  );
  expect([sweep[0].value, sweep.at(-1).value, Math.floor(sweep.at(-1).bar)]).toEqual([0, 127, 11]);
  expect(only(bass, 'controller').filter(({ bar }) => bar > 4 && bar < 8)).toEqual([]);

  await app.press('Loop');
  rig.clear();
  await app.press('Play');
  const wire = (events) =>
    events.flatMap(({ type, noteNumber, controllerType, value }) =>
      type === 'noteOn' ? `note ${noteNumber}` : type === 'controller' ? `cc ${controllerType} ${value}` : [],
    );
  const heard = (device) =>
    rig
      .received(device)
      .flatMap(({ bytes: [status, a, b] }) =>
        status >> 4 === 9 ? `note ${a}` : status >> 4 === 0xb ? `cc ${a} ${b}` : [],
      );
  await expect.poll(() => heard('Synth A'), { timeout: 20_000 }).toEqual(wire(drums));
  await app.state('Stopped');
  expect(heard('Synth B')).toEqual(wire(bass));
  expect(ModelSynth.after(rig.received()).down).toEqual([]);
});

/** At 240 BPM a bar lasts a second. The drums have the patterns A and B, on the keys 36 and 38. */
function drumsAndBass(bars) {
  const beats = (key) => [BAR, range(0, 4).flatMap((beat) => note(beat * QUARTER, 60, key, 9))];
  const named = (name) => textEvent(0, Meta.trackName, name);
  const song = songOf(
    [tempoEvent(0, 240)],
    [named('Drums')],
    [named('Bass'), ...run(8 * bars, QUARTER / 2, 1)],
  );
  return withSettings(withPatterns(song, 1, [beats(36), beats(38)], [[0, 0, bars * BAR]]), 2, {
    device: 'Synth B',
  });
}

test('with the page blocked, a launch changes the drums on the bar line, and the bass and the clock miss nothing', async ({
  app,
  rig,
}) => {
  const { page, control } = app;
  await app.openWithPatterns(drumsAndBass(8));
  await app.tab('Devices');
  await app.check('Send clock to Synth B');
  await app.tab('Launcher');
  await app.press('Play');
  await expect.poll(() => noteOns(rig.received('Synth A')).length).toBeGreaterThan(0);
  // The page freezes from just after the press until well past the bar line.
  await control('button', 'Launch B on Drums').evaluate((button) => {
    button.click();
    setTimeout(() => {
      for (const end = performance.now() + 2500; performance.now() < end;);
    });
  });
  await expect(control('button', 'Launch B on Drums')).toHaveAttribute('aria-pressed', 'true');
  await app.press('Back to the arrangement');
  await app.state('Stopped');

  const [drums, bass] = ['Synth A', 'Synth B'].map((device) => noteOns(rig.received(device)));
  expect(drums.map(({ bytes }) => (bytes[1] === 36 ? 'a' : 'b')).join('')).toMatch(
    /^(aaaa)+(bbbb){2,}(aaaa)+$/,
  );
  expect(drums).toHaveLength(32);
  expect(bass.map(({ bytes }) => bytes[1])).toEqual(range(0, 64).map((i) => 36 + (i % 60)));
  expect(withStatus(rig.received('Synth B'), 0xf8).length).toBeGreaterThanOrEqual(8 * 96);
  expect(ModelSynth.after(rig.received()).down).toEqual([]);
  await expect(page.getByRole('button', { name: /^Launch/, pressed: true })).toHaveCount(0);
});

test('a scene starts the transport, shows that the next waits, and is recorded as clips', async ({
  app,
  rig,
}) => {
  const { control } = app;
  await app.openWithPatterns(drumsAndBass(2));
  await app.tab('Launcher');
  await app.press('New pattern on Drums');
  await app.tab('Steps');
  await app.press('Closed Hi-Hat, step 1');
  await app.tab('Launcher');
  await app.press('Launch scene C');
  await app.state('Playing');
  await app.press('Stop');
  await app.type('Tempo', '60');

  await app.record();
  await app.press('Launch scene B');
  await expect(control('button', 'Launch B on Drums')).toContainText('Next');
  await expect(control('button', 'Launch B on Drums')).toHaveAttribute('aria-pressed', 'true');
  // In the bar's first beat, Stop would mean the bar line before.
  await expect.poll(now).toBeGreaterThan(now() + 1100);
  await app.press('Stop');
  await app.state('Stopped');
  await expect(control('button', 'Undo')).toHaveAttribute('title', /Take/i);
  const [, drums] = await exported(app);
  expect([barsOf(drums, 36).slice(0, 4), barsOf(drums, 38)[0]]).toEqual([[0, 0, 0, 0], 1]);
  expect(ModelSynth.after(rig.received()).down).toEqual([]);
});

test('clips are moved, stretched, trimmed, split, copied and deleted by keys', async ({ app }) => {
  const { page } = app;
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const bars = async () => [...new Set(barsOf((await exported(app))[1], 36))];
  await app.openWithPatterns(drumsAndBass(2));
  await app.press('Drums');
  await press('1', 'n', 'ArrowRight', 'Shift+ArrowRight', 'Shift+ArrowRight', ']');
  expect(await bars()).toEqual([2, 3, 4]);
  await app.type('Position', '4');
  await press('Escape', '1', 'n', 'x', 'Control+d', 'p', 'Enter');
  await expect(app.control('tabpanel', 'Steps')).toBeVisible();
  await press('1');
  await expect(app.control('application', 'Timeline')).toBeFocused();
  await press('Delete');
  expect(await bars()).toEqual([2, 5, 6]);
  await press('1', 'Delete');
  expect(await bars(), 'a second Delete spares the track').toEqual([2, 5, 6]);
});

test.describe('on a touch screen', () => {
  test.use({ rigOptions: { hasTouch: true, viewport: { width: 1180, height: 820 } } });

  test('a finger selects a clip, and then moves and stretches it', async ({ app, rig }) => {
    const touch = await rig.context.newCDPSession(app.page);
    async function swipe([x, y], [to]) {
      for (const [type, at] of [
        ['touchStart', x],
        ['touchMove', (x + to) / 2],
        ['touchMove', to],
      ])
        await touch.send('Input.dispatchTouchEvent', { type, touchPoints: [{ x: at, y }] });
      await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    }
    await app.openWithPatterns(
      placeClip(drumsAndBass(8), 1, { pattern: 1, start: 0, length: 2 * BAR, offset: 0 }),
    );
    const at = await arrangement(app, 8);
    await app.page.touchscreen.tap(...(await at(1, 'Drums')));
    await swipe(await at(1, 'Drums'), await at(4, 'Drums'));
    await swipe(await at(4.9, 'Drums'), await at(6.9, 'Drums'));
    // A pinch that starts on the clip only zooms.
    const [x, y] = await at(4, 'Drums');
    for (const [type, ...places] of [
      ['touchStart', x],
      ['touchStart', x, x + 90],
      ['touchMove', x - 150, x + 120],
      ['touchEnd'],
    ])
      await touch.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: places.map((at, id) => ({ x: at, y, id })),
      });
    const [, drums] = await exported(app);
    expect([38, 36].map((key) => [...new Set(barsOf(drums, key))])).toEqual([
      [3, 4, 5, 6],
      [2, 7],
    ]);
  });
});
