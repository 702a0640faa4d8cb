<script lang="ts" module>
  import { featureRoot, useApp } from '../context.ts';

  /** Outlasts the box, so that a look at another tab loses nothing. */
  class Typed {
    text = $state('');
  }

  const useTyped = featureRoot(() => new Typed());
</script>

<script lang="ts">
  import { keepDump } from '../../app/sysex/open.ts';
  import { countOf, messageOf } from '../../common/text.ts';
  import { sysexName } from '../../midi/describe.ts';
  import { readSysexText } from '../../smf/sysex-file.ts';

  const app = useApp();
  const { dumpSender: sender } = app;
  const typed = useTyped();
  const { read, verdict } = $derived.by(() => {
    if (typed.text.trim() === '') return { verdict: 'Write bytes as F0 43, 0xF0, F0h or $F0.' };
    try {
      const read = readSysexText(typed.text);
      const found = `${countOf(read.messages.length, 'message')}: ${sysexName(read.messages[0])}.`;
      return { read, verdict: [found, ...read.warnings].join(' ') };
    } catch (error) {
      return { verdict: messageOf(error) };
    }
  });
  const name = $derived(read ? sysexName(read.messages[0]) : '');
</script>

<div class="entry">
  <textarea
    class="mono"
    aria-label="Sysex in hex"
    aria-describedby="hex-verdict"
    placeholder="F0 7E 7F 09 01 F7"
    rows="2"
    spellcheck="false"
    autocapitalize="off"
    bind:value={typed.text}
    {@attach (box) => box.focus()}></textarea>
  <div class="row">
    <p id="hex-verdict" class="spacer" class:muted={typed.text === ''} role="status">{verdict}</p>
    <button disabled={!read} onclick={() => read && keepDump(app, name, read)}>Keep</button>
    <button class="primary" disabled={!read} onclick={() => read && sender.send(name, read.messages)}>
      Send
    </button>
  </div>
</div>

<style>
  .entry {
    display: grid;
    gap: 6px;
    padding: 8px 12px;
    border-bottom: 1px solid var(--line);
  }
  textarea {
    padding: 6px 8px;
    resize: vertical;
  }
</style>
