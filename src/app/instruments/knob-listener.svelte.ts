import type { Millis } from '../../common/units.ts';
import { movedParameter } from '../../instrument/moved-control.ts';
import type { Message } from '../../midi/messages.ts';
import type { Parameter } from '../../midi/parameters.ts';
import type { Deps } from '../core.ts';

/** Time for the second half of a value to come. */
const SETTLE: Millis = 120;
const MAX_HEARD = 64;

/** Finds out what a knob on any input sends. */
export class KnobListener {
  constructor(deps: Deps<'clock' | 'engine'>) {
    deps.engine.reports.on(({ inputs }) => {
      if (!this.onMoved) return void (this.heard = []);
      this.heard = [
        ...(this.settling ? this.heard : this.heard.slice(-MAX_HEARD)),
        ...inputs.map(({ bytes }) => bytes),
      ];
      if (this.settling || !movedParameter(this.heard)) return;
      this.settling = true;
      deps.clock.after(SETTLE, () => this.tell());
    });
  }

  /** Set while it listens. */
  onMoved = $state.raw<(parameter: Parameter) => void>();
  private heard: Message[] = [];
  private settling = false;

  private tell(): void {
    const [parameter, { onMoved }] = [movedParameter(this.heard), this];
    [this.onMoved, this.heard, this.settling] = [undefined, [], false];
    if (parameter) onMoved?.(parameter);
  }
}
