import { setImmediate as nextTurn } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs `work`. If Ctrl-C or a kill comes meanwhile, `undo` runs, and the signal then ends the process as usual. */
export async function undoingOnInterrupt<T>(undo: () => void, work: () => Promise<T> | T): Promise<T> {
  const stopListening = (): void => SIGNALS.forEach((signal) => process.off(signal, interrupt));
  const interrupt = (signal: NodeJS.Signals): void => {
    undo();
    stopListening();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    return await work();
  } finally {
    // A signal that came during synchronous work is delivered within two turns of the event loop.
    await nextTurn();
    await nextTurn();
    stopListening();
  }
}
