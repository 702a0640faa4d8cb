<script lang="ts">
  import {
    EVENT_FORMS,
    type EventForm,
    formOf,
    NOTE_FORM,
    NOTE_OFF_FORM,
    valuesOf,
  } from '../../app/editors/event-forms.ts';
  import { parseWhole } from '../../app/editors/typed-values.ts';
  import { messageOf } from '../../common/text.ts';
  import {
    type EventEdit,
    insertEvent,
    noteLengthAt,
    replaceEvent,
    setNoteLength,
  } from '../../song/edit/raw.ts';
  import { trackChannel } from '../../song/edit/tracks.ts';
  import { eventAt } from '../../song/events.ts';
  import type { Track } from '../../song/song.ts';
  import { tempoMap } from '../../song/time/tempo-map.ts';
  import Field from '../common/Field.svelte';
  import Select from '../common/Select.svelte';
  import { useApp } from '../context.ts';
  import { barText, parseBarText } from '../timeline/bar-text.ts';

  interface Props {
    track: Track;
    /** Undefined for a new event. */
    row: number | undefined;
    /** Called with the event's row, or with nothing when the user gives up. */
    ondone: (row?: number) => void;
  }

  const { track, row, ondone }: Props = $props();
  const { current, engine, subject } = useApp();

  const MAX_NOTE = 2 ** 28;

  const { events } = $derived(track);
  const old = $derived(row === undefined ? undefined : eventAt(events, row));
  const oldValues = $derived(old && valuesOf(old, current.encoding));
  const stoppedAt = subject.placeOf(engine.status.tick) ?? 0;
  const oldTime = $derived(barText(subject, old ? old.tick : stoppedAt));

  const blank = ({ fields }: EventForm): string[] =>
    fields.map(({ label, initial }) => (label === 'Channel' ? String(trackChannel(track) + 1) : initial));

  // What is typed overrides these until another event is shown.
  let form = $derived(old ? formOf(old) : NOTE_FORM);
  let values = $derived(old && oldValues && form === formOf(old) ? oldValues : blank(form));
  let time = $derived(old ? barText(subject, old.tick) : oldTime);
  let length = $derived(
    String(
      (row === undefined ? undefined : noteLengthAt(track, row)) ??
        Math.round(tempoMap(subject.song).tickAtQuarters(1)),
    ),
  );
  let error = $derived(old && '');
  const offered = $derived(
    EVENT_FORMS.filter((own) => own === form || (own !== NOTE_OFF_FORM && !(old && own === NOTE_FORM))),
  );

  function edited(): EventEdit {
    const { song } = subject;
    const tick = old && time === oldTime ? old.tick : Math.round(parseBarText(subject, time));
    // Untouched fields keep their bytes, whatever the text's encoding or the tempo's rounding.
    const event = { ...(old && values === oldValues ? old : form.write(values)), tick };
    const ticks = form === NOTE_FORM ? parseWhole('The length', length, 0, MAX_NOTE) : 0;
    if (row === undefined) return insertEvent(song, track.id, event, ticks);
    const same = values === oldValues && tick === old?.tick;
    const replaced = same ? { song, row } : replaceEvent(song, track.id, row, event);
    return setNoteLength(replaced.song, track.id, replaced.row, ticks);
  }

  function submit(event: Event): void {
    event.preventDefault();
    try {
      const edit = edited();
      if (subject.edit(old ? 'Edit event' : 'Insert event', () => edit.song)) ondone(edit.row);
    } catch (cause) {
      error = messageOf(cause);
    }
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Escape') ondone();
    else if (
      event.key === 'Enter' &&
      !event.shiftKey &&
      !event.isComposing &&
      event.target instanceof HTMLTextAreaElement
    )
      submit(event);
  }
</script>

<div role="presentation" {onkeydown}>
  <form class="ruled" aria-label={old ? 'Selected event' : 'New event'} onsubmit={submit}>
    <label class="field time">
      <span class="legend">At</span><input type="text" aria-label="Event time" bind:value={time} />
    </label>
    <Select
      legend="Event"
      label="Event type"
      options={offered.map((choice) => [choice, choice.name] as const)}
      disabled={old && [NOTE_FORM, NOTE_OFF_FORM].includes(formOf(old))}
      bind:value={form}
    />
    {#each form.fields as { label, long, choices }, index (label)}
      {@const set = (value: string): unknown => (values = values.with(index, value))}
      <label class="field" class:long>
        <span class="legend">{label}</span>
        {#if choices}
          <Select {label} options={choices} value={values[index]} onchange={set} />
        {:else if long}
          <textarea
            aria-label={label}
            class:mono={long === 'hex'}
            rows="1"
            spellcheck="false"
            bind:value={() => values[index], set}></textarea>
        {:else}
          <input type="text" aria-label={label} bind:value={() => values[index], set} />
        {/if}
      </label>
    {/each}
    {#if form === NOTE_FORM}
      <Field legend="Ticks long">
        <input type="text" aria-label="Length in ticks" bind:value={length} />
      </Field>
    {/if}
    <div class="row">
      {#if !old}<button type="button" onclick={() => ondone()}>Cancel</button>{/if}
      <button class="primary">{old ? 'Apply' : 'Insert'}</button>
    </div>
    {#if error}<p class="danger" role="alert">{error}</p>{/if}
  </form>
</div>

<style>
  form {
    display: flex;
    flex-wrap: wrap;
    align-items: start;
    gap: 6px 8px;
    padding: 8px 12px 10px;
    background: var(--panel);
  }
  input {
    width: 68px;
  }
  .time input {
    width: 92px;
  }
  .long {
    flex: 1 1 180px;
  }
  form .long textarea {
    max-height: 92px;
    padding: 4px 8px;
    resize: none;
    field-sizing: content;
  }
  .row {
    margin: 17px 0 0 auto;
  }
</style>
