// Tells the kinds of file that can be opened or dropped apart.
import { audioFormatOf, readHead } from '../../listen/audio/format.ts';
import { textAt } from '../../listen/audio/audio.ts';
import { findHeader } from '../../smf/header.ts';

/** For a file whose content does not tell. Under the name of audio or a bank, it gets that reader's message. */
const EXTENSIONS = {
  audio: /\.(wav|flac|mp3|og[ga]|opus|webm|m4a|aac|aif[fc]?|caf)$/i,
  bank: /\.(sf[23]|dls)$/i,
  sysex: /\.syx$/i,
  instrument: /\.(midnam|xml|csv|tsv|txt|ins)$/i,
};

type Kind = keyof typeof EXTENSIONS | 'song';

async function kindOf(file: File): Promise<Kind> {
  const head = await readHead(
    async (length) => new Uint8Array(await file.slice(0, length).arrayBuffer()),
  ).catch(
    // The reader of its kind will fail too, and say why.
    () => new Uint8Array(0),
  );
  if (audioFormatOf(head)) return 'audio';
  if (/^RIFF....(sfbk|sfen|DLS )/s.test(textAt(head, 0, 12))) return 'bank';
  const [named = 'song'] = Object.entries(EXTENSIONS).find(([, names]) => names.test(file.name)) ?? [];
  return (named === 'audio' || named === 'bank') && findHeader(head) >= 0 ? 'song' : (named as Kind);
}

export async function sortFiles(list: readonly File[]): Promise<Record<Kind, File[]>> {
  const sorted: Record<Kind, File[]> = { song: [], instrument: [], sysex: [], audio: [], bank: [] };
  (await Promise.all(list.map(kindOf))).forEach((kind, index) => sorted[kind].push(list[index]));
  return sorted;
}
