export class Emitter<Value = void> {
  private readonly listeners = new Set<(value: Value) => void>();

  /** Returns the function that stops listening. */
  on(listener: (value: Value) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  next(): Promise<Value> {
    return new Promise((resolve) => {
      const stop = this.on((value) => (stop(), resolve(value)));
    });
  }

  /** A listener that throws is reported, and the rest still run: one of them may be recording, or saving. */
  emit(value: Value): void {
    for (const listener of [...this.listeners]) {
      try {
        listener(value);
      } catch (error) {
        reportError(error);
      }
    }
  }
}
