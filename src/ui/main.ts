// First, so that a component's styles win over these.
import './styles/tokens.css';
import './styles/base.css';
import { mount } from 'svelte';
import { createApp } from '../app/app.svelte.ts';
import { browserEnvironment } from '../app/browser/environment.ts';
import { MediaKeys } from '../app/browser/media-keys.svelte.ts';
import { Page } from '../app/browser/page.svelte.ts';
import { MicrophoneChoice } from '../app/listen/microphone-choice.svelte.ts';
import { APP } from './context.ts';
import App from './shell/App.svelte';

const app = createApp(browserEnvironment());
for (const Part of [Page, MediaKeys, MicrophoneChoice]) app.part<unknown>(Part);
mount(App, { target: document.body, context: new Map([[APP, app]]) });
