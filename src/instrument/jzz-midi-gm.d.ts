declare module 'jzz-midi-gm' {
  export interface Names {
    programName(this: unknown, program: number, bankMsb: number, bankLsb: number | '0'): string;
    GM: Record<'allGM2' | 'allGS' | 'allXG', () => [program: number, bankMsb: number, bankLsb: number][]>;
  }
  export default function addNames(host: { MIDI: Names }): void;
}
