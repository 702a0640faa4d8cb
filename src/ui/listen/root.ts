import { AudioFile } from '../../app/listen/audio-file.svelte.ts';
import { featureRoot } from '../context.ts';

export const useAudioFile = featureRoot((app) => new AudioFile(app));
