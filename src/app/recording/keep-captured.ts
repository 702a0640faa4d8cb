import type { Millis } from '../../common/units.ts';
import { accepts } from '../../protocol/players.ts';
import { keepCycle } from '../../song/edit/loops.ts';
import type { CaptureBuffer } from '../../song/take/capture-buffer.ts';
import { capturedTake } from '../../song/take/captured-take.ts';
import { commitTake } from '../../song/take/commit.ts';
import { passesOf } from '../../song/take/passes.ts';
import { tempoMap } from '../../song/time/tempo-map.ts';
import type { Deps } from '../core.ts';
import { chooseTarget } from './target.ts';

/** Adds what each player has played since `from` to the song, as one undo step. */
export function keepCaptured(
  deps: Deps<'current' | 'devices' | 'engine' | 'notices' | 'thru'>,
  buffer: CaptureBuffer,
  from: Millis,
  now: Millis,
): void {
  const { engine, current, notices } = deps;
  const takes = deps.thru.players.flatMap((player) => {
    const found = capturedTake(
      buffer,
      from,
      now,
      Math.round(engine.status.tick),
      tempoMap(current.song),
      ({ device = '', bytes }) => accepts(player, device, bytes),
    );
    if (!found) return [];
    const { target, channel } = chooseTarget(deps, player);
    const plan = { ...found.plan, channel };
    const passes = passesOf({ ...found, plan });
    return passes.length > 0 ? { target, passes, plan } : [];
  });
  if (takes.length === 0)
    return notices.info('Nothing was played in that time. Play something, then capture it.', {
      key: 'take',
    });
  const kept = current.edit('Capture', (before) =>
    takes.reduce((result, { target, passes, plan }) => {
      const { song, id } = commitTake(result, target, passes, plan);
      current.selectedTrackId = id;
      current.choosePattern(id, undefined);
      return keepCycle(result, song);
    }, before),
  );
  const names = takes.map(({ target }) => `“${target.name}”`).join(' and ');
  if (kept) notices.info(`What you played is now on ${names}.`, { key: 'take' });
}
