import { mount, unmount } from 'svelte';
import { APP, type AppContext } from '../context.ts';
import AudienceScreen from './AudienceScreen.svelte';
import type { StageKeys } from './stage-keys.svelte.ts';

/** A second window with nothing but the words. This page draws it, so it needs no app of its own. */
export class Audience {
  constructor(
    private readonly context: AppContext,
    private readonly keys: StageKeys,
  ) {}

  shown = $state.raw<Window>();

  toggle(): void {
    if (this.shown) return this.shown.close();
    const shown = open('', '', 'popup,width=960,height=540');
    if (!shown)
      return this.context.notices.warn(
        'The lyrics window was blocked. Allow pop-ups for Tickwire, and try again.',
      );
    const { document: own } = shown;
    own.title = 'Lyrics · Tickwire';
    Object.assign(own.documentElement, { lang: document.documentElement.lang }).dataset.theme = 'dark';
    for (const sheet of document.querySelectorAll('link[rel=stylesheet], style')) {
      const copy = own.head.appendChild(own.importNode(sheet, true));
      if (sheet instanceof HTMLLinkElement) copy.setAttribute('href', sheet.href);
    }
    const screen = mount(AudienceScreen, { target: own.body, context: new Map([[APP, this.context]]) });
    const over = new AbortController();
    addEventListener('pagehide', () => shown.close(), over);
    // It is in front once it has been opened or moved, and a page-turning pedal types into it.
    shown.addEventListener('keydown', (event) => {
      if (this.context.view.stage && this.keys.take(event)) event.preventDefault();
    });
    shown.addEventListener('pagehide', () => {
      over.abort();
      void unmount(screen);
      this.shown = undefined;
    });
    this.shown = shown;
  }
}
