import { constants } from 'node:os';
import { setImmediate } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Ends a command that got a signal, once what it had is written. */
export class Interrupted extends Error {
  constructor(private readonly signal: NodeJS.Signals) {
    super(signal);
  }

  /** The process ends by the signal itself, so that a shell's loop stops too. */
  exitStatus(): number {
    process.once('exit', () => process.kill(process.pid, this.signal));
    return 128 + constants.signals[this.signal];
  }
}

let isHolding = false;

/** Lets `work` finish in spite of Ctrl+C and the like, and then throws Interrupted if one came. */
export async function holdingSignals(work: () => unknown, onSignal?: () => void): Promise<void> {
  if (isHolding) return void (await work());
  let received: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => {
    received ??= signal;
    onSignal?.();
  };
  isHolding = true;
  for (const signal of SIGNALS) process.on(signal, hold);
  try {
    await work();
    // Node delivers a signal when it next polls, which is sure to be between two of these.
    await setImmediate();
    await setImmediate();
  } finally {
    isHolding = false;
    for (const signal of SIGNALS) process.off(signal, hold);
  }
  if (received) throw new Interrupted(received);
}
