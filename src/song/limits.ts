/** As many as a file may hold, and as clips or an arpeggio may be written out to. */
export const MAX_EVENTS = 12_000_000;
