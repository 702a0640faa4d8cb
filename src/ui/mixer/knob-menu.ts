import { suitsKnob } from '../../app/mixer/mixer.svelte.ts';
import type { Strip } from '../../app/mixer/strips.ts';
import { addTo } from '../../common/collections.ts';
import type { NamedControl } from '../../instrument/instrument.ts';
import { addressOf } from '../../midi/parameters.ts';
import type { MenuItem } from '../common/overlays.svelte.ts';
import type { Point } from '../common/pointer.ts';
import type { AppContext } from '../context.ts';
import { askForControlName } from '../instruments/rename.ts';

export const MAX_KNOBS = 7;
/** More than this go in submenus. */
const MAX_ITEMS = 16;

function inSubmenus(
  controls: readonly NamedControl[],
  item: (control: NamedControl) => MenuItem,
): MenuItem[] {
  if (controls.length <= MAX_ITEMS) return controls.map(item);
  const groups = new Map<string, NamedControl[]>();
  controls.forEach((control, index) =>
    addTo(groups, control.group ?? `From ${addressOf(controls[index - (index % MAX_ITEMS)])}`, control),
  );
  return [...groups].map(([label, own]) => ({ label, items: own.map(item) }));
}

/** For the knob at an index of a strip, or for a new one just past the last. */
export function openKnobMenu(app: AppContext, strip: Strip, index: number, at: Point): void {
  const { mixer } = app;
  const [names, knobs] = [mixer.names(strip), mixer.knobs(strip)];
  const knob = knobs.at(index);
  const item = (control: NamedControl): MenuItem => ({
    label: control.name,
    key: addressOf(control),
    checked: knob !== undefined && addressOf(knob) === addressOf(control),
    run: () => mixer.chooseKnobs(strip, knobs.toSpliced(index, 1, control)),
  });
  const all = Array.from({ length: 128 }, (_, number) => names.control({ kind: 'cc', number })).filter(
    suitsKnob,
  );
  const others = {
    label: 'Any controller',
    items: inSubmenus(
      all.map((control) => ({ ...control, group: undefined })),
      item,
    ),
  };
  const own = knob && [
    { label: 'Rename…', run: () => askForControlName(app, strip.track, mixer.ownChannel(strip), knob, at) },
    { label: 'Remove this knob', run: () => mixer.removeKnob(strip, index) },
  ];
  const groups = [own ?? [], inSubmenus(names.controls.filter(suitsKnob), item), [others]];
  app.overlays.menu = { at, label: knob?.name ?? 'New knob', groups };
}
