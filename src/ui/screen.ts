import type { App } from '../app/app.svelte.ts';
import { BarDrag } from './arrangement/bar-drag.svelte.ts';
import { ArrangementViewport } from './arrangement/viewport.svelte.ts';
import { Overlays } from './common/overlays.svelte.ts';
import { Keyboard } from './shell/keyboard.svelte.ts';
import { Layout } from './shell/layout.svelte.ts';
import { TrackRows } from './tracks/rows.svelte.ts';

/** The root of the parts that several views share. */
export class Screen {
  readonly overlays = new Overlays();
  readonly arrangementViewport = new ArrangementViewport();
  readonly layout: Layout;
  readonly keyboard: Keyboard;
  readonly rows: TrackRows;
  readonly barDrag: BarDrag;

  constructor({ clips, current, notices, preferences, tracks, transport, view }: App) {
    const layout = (this.layout = new Layout({ preferences, view }));
    this.keyboard = new Keyboard({ current, layout });
    this.rows = new TrackRows({ layout, preferences, tracks });
    this.barDrag = new BarDrag({ clips, current, notices, transport });
  }
}
