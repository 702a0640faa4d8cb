// Runs on the audio thread, ahead of the synth's own module. The synth keeps time by counting the blocks that it has
// rendered, and a busy browser skips some while the node is being set up. Every later note would be late by that much,
// so the synth is made to catch up.
type Processor = new (options: object) => {
  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean;
};

const BLOCK = 128;
const scope = globalThis as unknown as {
  readonly currentFrame: number;
  registerProcessor(name: string, processor: Processor): void;
};
const register = scope.registerProcessor.bind(scope);

scope.registerProcessor = (name, Synth) =>
  register(
    name,
    class extends Synth {
      private frame = scope.currentFrame;

      override process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
        for (; this.frame < scope.currentFrame; this.frame += BLOCK) {
          super.process(inputs, outputs);
          for (const channel of outputs.flat()) channel.fill(0);
        }
        this.frame += BLOCK;
        return super.process(inputs, outputs);
      }
    },
  );

export {};
