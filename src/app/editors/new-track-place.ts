// Finds new tracks a channel each. Tracks on one channel share a patch, a level and bends, so that is the user's choice.
import {
  addTrack,
  drumChannel,
  freeChannel,
  type IsThere,
  partsMet,
  type TrackPlace,
} from '../../song/edit/tracks.ts';
import { makeTrack, type Song, type Track } from '../../song/song.ts';
import type { Deps } from '../core.ts';
import type { Action } from '../notices.svelte.ts';

const KEY = 'new track';
const MAX_DEVICES_OFFERED = 3;

/** Calls `add` with a place for each track: at once if there is room, or else when the user has chosen. */
export function placeNewTracks(
  deps: Deps<'current' | 'devices' | 'notices'>,
  { count = 1, drums = false },
  add: (places: readonly TrackPlace[]) => void,
): void {
  const { current, devices, notices } = deps;
  const plan = (device?: string): { places: TrackPlace[]; met: Track[]; full: boolean } => {
    const fresh = { ...makeTrack(-1), settings: { device } };
    const [places, met]: [TrackPlace[], Track[]] = [[], []];
    let [song, full]: [Song, boolean] = [current.song, false];
    const isThere: IsThere = (track, channel) =>
      devices.of(song, track, undefined, channel) === devices.of(song, fresh, undefined, channel);
    while (places.length < count) {
      const free = freeChannel(song, isThere);
      const channel = drums ? drumChannel(song) : free;
      // Drum tracks share their channel by custom, so only a full device is worth a question.
      full ||= [free, channel].every((own) => partsMet(song, own, isThere).length > 0);
      met.push(...partsMet(current.song, channel, isThere));
      places.push({ channel, device });
      song = addTrack(song, '', channel, device);
    }
    return { places, met, full };
  };
  notices.dismiss(KEY);
  const { places, met, full } = plan();
  if (!full) return add(places);

  const { opened } = current;
  const answer = (label: string, device?: string): Action => ({
    label,
    run: () => void (current.opened === opened && add(plan(device).places)),
  });
  const others = devices.outputs.filter((device) => !plan(device).full).slice(0, MAX_DEVICES_OFFERED);
  const names = new Intl.ListFormat('en-GB').format(
    [...new Set(met)].slice(0, 3).map((track) => `“${current.nameOf(track)}”`),
  );
  notices.ask(
    `${devices.output} has ${count > 1 ? 'too few free channels' : 'no free channel'}. A new track there would share its patch, level and pitch bend with ${names}.`,
    [
      ...others.map((device) => answer(`Add on ${device}`, device)),
      answer(count > 1 ? 'Share channels' : `Share channel ${places[0].channel + 1}`),
    ],
    KEY,
  );
}
