<script lang="ts">
  import type { SyncSource } from '../../app/engine/devices.svelte.ts';
  import { midiInputs } from '../../app/listen/microphone-choice.svelte.ts';
  import { useApp } from '../context.ts';

  const { devices, engine } = useApp();

  const LOCKS = { waiting: 'No signal', locking: 'Locking', locked: 'Locked' };

  const nameOf = (source: SyncSource): string =>
    source.kind === 'internal'
      ? 'Internal'
      : `${source.kind === 'clock' ? 'Clock' : 'Time code'} from ${source.device}`;

  const { sync } = devices;
  const sources = $derived(
    new Map(
      [
        { kind: 'internal' } as const,
        ...(['clock', 'timecode'] as const).flatMap((kind) =>
          midiInputs(devices).map((device) => ({ kind, device })),
        ),
        sync.value,
      ].map((source) => [nameOf(source), source]),
    ),
  );
  const lock = $derived(engine.status.lock);
</script>

<div class="cell">
  <span class="legend">
    Sync <span class={lock === 'locked' ? 'good' : 'highlight'} role="status">
      {lock ? `· ${LOCKS[lock]}` : ''}
    </span>
  </span>
  <select
    aria-label="Sync source"
    value={nameOf(sync.value)}
    onchange={({ currentTarget }) => (sync.value = sources.get(currentTarget.value) ?? sync.value)}
  >
    {#each sources.keys() as name (name)}<option value={name}>{name}</option>{/each}
  </select>
</div>
