// First, so that a component's styles win over these.
import './styles/tokens.css';
import './styles/base.css';
import { mount } from 'svelte';
import { createApp } from '../app/app.svelte.ts';
import { browserEnvironment } from '../app/browser/environment.ts';
import { MediaKeys } from '../app/browser/media-keys.svelte.ts';
import { holdMediaSession } from '../app/browser/media-session-hold.svelte.ts';
import { Page } from '../app/browser/page.svelte.ts';
import { APP } from './context.ts';
import { Screen } from './screen.ts';
import App from './shell/App.svelte';

const app = createApp(browserEnvironment());
app.own(() => new Page(app));
app.own(() => holdMediaSession(app, new MediaKeys(app)));
const context = { ...app, ...app.own(() => new Screen(app)) };
mount(App, { target: document.body, context: new Map([[APP, context]]) });
