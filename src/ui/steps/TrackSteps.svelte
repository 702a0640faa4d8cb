<script lang="ts">
  import { untrack } from 'svelte';
  import { useApp } from '../context.ts';
  import Scroller from '../common/Scroller.svelte';
  import LoopFields from '../patterns/LoopFields.svelte';
  import Pads from './Pads.svelte';
  import Pages from './Pages.svelte';
  import RowControls from './RowControls.svelte';
  import { StepEditor, useStepClipboard } from './step-editor.svelte.ts';
  import StepFields from './StepFields.svelte';

  const app = useApp();
  const { transport, view } = app;
  const editor = new StepEditor(app, useStepClipboard());

  // Starting, stopping or switching Follow lets the playhead turn the pages again.
  $effect(() => {
    void [transport.running, view.follow.value];
    editor.pinned = false;
  });

  $effect(() => {
    const { playingBar } = editor;
    const { running } = transport;
    if (!playingBar || !view.follow.value) return;
    untrack(() => {
      if (!running || !editor.pinned) editor.show(playingBar);
    });
  });
</script>

<div class="toolbar">
  <LoopFields layout="row" />
  <div class="row rows"><RowControls {editor} /></div>
</div>
<div class="toolbar"><Pages {editor} /></div>
<Pads {editor} />
<!-- A page that turned would put another step under what is being typed. -->
<div class="toolbar-frame footer" oninput={() => (editor.pinned = true)}>
  <Scroller label="step settings"><div class="toolbar"><StepFields {editor} /></div></Scroller>
</div>

<style>
  .toolbar > :global(label > input[type='text']) {
    width: 46px;
  }
  .rows {
    gap: 2px;
    margin-left: auto;
  }
</style>
