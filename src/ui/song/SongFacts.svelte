<script lang="ts">
  import { countOf } from '../../common/text.ts';
  import { describeDivision } from '../../smf/describe.ts';
  import { songTitle } from '../../smf/lyrics.ts';
  import { ENCODING_TABLE, ENCODINGS } from '../../smf/text.ts';
  import { barCount } from '../../song/time/meter-map.ts';
  import { formatTime } from '../../song/time/position.ts';
  import { songEnd } from '../../song/song.ts';
  import { tempoMap } from '../../song/time/tempo-map.ts';
  import Checkbox from '../common/Checkbox.svelte';
  import NameInput from '../common/NameInput.svelte';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';
  import StartTime from './StartTime.svelte';

  const { current, silences } = useApp();

  const FORMATS = ['0: one track', '1: tracks that play together', '2: patterns in a row'];
  const KEYS_LISTED = 6;

  const facts = $derived.by(() => {
    const { song, info } = current;
    const keys = info.keys.slice(0, KEYS_LISTED).map(({ text }) => text);
    return Object.entries({
      Title: songTitle(current.song, current.encoding),
      Copyright: info.copyright,
      Key: keys.join(', then ') + (info.keys.length > KEYS_LISTED ? '…' : ''),
      Length: `${formatTime(tempoMap(song).millisAt(songEnd(song)), 1)}, ${countOf(barCount(song), 'bar')}`,
      Format: FORMATS[song.sequential ? 2 : song.format],
      Resolution: describeDivision(song.division),
    }).filter(([, value]) => value);
  });
</script>

<dl class="breaks">
  <dt class="legend">Name</dt>
  <dd><NameInput label="Song name" value={current.name} onchange={(name) => (current.name = name)} /></dd>
  {#each facts as [name, value] (name)}
    <dt class="legend">{name}</dt>
    <dd>{value}</dd>
  {/each}
  <dt class="legend">Start time</dt>
  <dd><StartTime /></dd>
  {#if silences.leadIn > 0}
    <dt class="legend">Lead-in</dt>
    <dd>
      <Checkbox
        text="Skip the silent first {formatTime(silences.leadIn)}"
        checked={!!current.cue.start}
        onchange={(skip) => silences.skipLeadIn(skip)}
      />
    </dd>
  {/if}
  {#if silences.tail > 0}
    <dt class="legend">Ending</dt>
    <dd>
      The silent last {formatTime(silences.tail)} is not played.
      <button onclick={() => silences.playTail()}>Play it</button>
    </dd>
  {/if}
  <dt class="legend">Encoding</dt>
  <dd>
    <Select
      label="Text encoding"
      title="If names or lyrics look garbled, choose another. The file’s bytes do not change."
      options={ENCODINGS.map((value) => [value, ENCODING_TABLE[value].name] as const)}
      value={current.encoding}
      onchange={(encoding) => current.chooseEncoding(encoding)}
    />
  </dd>
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: baseline;
    gap: 6px 16px;
  }
</style>
