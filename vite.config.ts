import { svelte } from '@sveltejs/vite-plugin-svelte';
import type { Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { defineConfig } from 'vitest/config';
import { CONTENT_SECURITY_POLICY } from './src/cli/app-server.ts';
import { ISOLATION, PORT_FRAME } from './src/protocol/frame-worker.ts';
import { thirdPartyNotices } from './tools/third-party-notices.ts';

const isolatePortFrame: Plugin = {
  name: 'isolate-port-frame',
  configureServer(server) {
    server.middlewares.use(`/${PORT_FRAME}`, (_request, response, next) => {
      response.setHeaders(new Headers(ISOLATION));
      next();
    });
  },
};

/** In the page itself, so that it also holds on a static host. */
const contentSecurityPolicy: Plugin = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: CONTENT_SECURITY_POLICY } },
  ],
};

/** Vite builds each worker apart. As an entry of the page's build, the scheduler shares the code that both use. */
const schedulerWithPage: Plugin = {
  name: 'scheduler-with-page',
  apply: 'build',
  enforce: 'pre',
  load: {
    filter: { id: /scheduler-worker\.ts\?worker&url$/ },
    handler(id) {
      return `export default import.meta.ROLLUP_FILE_URL_${this.emitFile({ type: 'chunk', id: id.split('?')[0] })}`;
    },
  },
};

const installable = VitePWA({
  strategies: 'injectManifest',
  srcDir: 'worker',
  filename: 'service-worker.ts',
  injectRegister: false,
  injectManifest: { globPatterns: ['**/*'], maximumFileSizeToCacheInBytes: 20e6, rollupFormat: 'iife' },
  manifest: {
    name: 'Tickwire',
    short_name: 'Tickwire',
    theme_color: '#16181d',
    background_color: '#16181d',
    icons: [192, 512].map((size) => ({
      src: `icon-${size}.png`,
      sizes: `${size}x${size}`,
      type: 'image/png',
    })),
    file_handlers: [
      {
        action: './',
        accept: { 'audio/midi': ['.mid', '.midi', '.kar', '.rmi'], 'application/x-sysex': ['.syx'] },
      },
    ],
    launch_handler: { client_mode: 'focus-existing' },
  },
});

const notices = thirdPartyNotices();

export default defineConfig({
  base: './',
  publicDir: 'static',
  plugins: [
    svelte(),
    isolatePortFrame,
    contentSecurityPolicy,
    schedulerWithPage,
    notices.collect,
    notices.emit,
    installable,
  ],
  worker: { format: 'es', plugins: () => [notices.collect] },
  build: {
    outDir: 'dist/app',
    target: 'es2023',
    // The content security policy allows no data: addresses.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    // The page and the encoding detector are larger than the default.
    chunkSizeWarningLimit: 1200,
    rolldownOptions: { input: ['index.html', PORT_FRAME] },
  },
  test: {
    testTimeout: 60_000,
    maxWorkers: '100%',
    projects: [
      {
        extends: true,
        test: { name: 'logic', include: ['tests/**/*.test.ts'], exclude: ['tests/app/root/**'] },
      },
      {
        extends: true,
        // Svelte's effects run only in its build for browsers.
        resolve: { conditions: ['browser'] },
        test: {
          name: 'root',
          include: ['tests/app/root/*.test.ts'],
          environment: './tests/app/root/environment.ts',
        },
      },
    ],
  },
});
