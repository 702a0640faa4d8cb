// `npm run bench` runs them all but those on request; `npm run bench -- timing sync` runs those named.
import { cpus } from 'node:os';
import { rigRuns } from '../rig/needs.ts';

const IN_NODE = ['read', 'seek', 'edits', 'singing', 'sections', 'ornaments'];
const ON_RIG = [
  'cpu',
  'timing',
  'hidden',
  'sound',
  'load',
  'sync',
  'recording',
  'editing',
  'patterns',
  'live',
  'join',
  'autosave',
  'monitor',
  'microphone',
  'firefox',
];
const ON_REQUEST = ['endurance', 'show', 'returning'];

const known = [...IN_NODE, ...ON_RIG, ...ON_REQUEST];
const names = process.argv.length > 2 ? process.argv.slice(2) : [...IN_NODE, ...ON_RIG];
const unknown = names.find((name) => !known.includes(name));
if (unknown) throw new Error(`There is no benchmark called ${unknown}. There are: ${known.join(', ')}.`);

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of names) {
  console.log(`\n== ${name} ==`);
  if (rigRuns || IN_NODE.includes(name)) await (await import(`./${name}.ts`)).run();
  else console.log('Skipped: the MIDI rig needs Linux.');
}
