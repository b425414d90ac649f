import type { Attempt, Runner, Work } from '../../analysis/batch';
import type { Order } from './serve';

/** A Web Worker or one of Node's threads. */
export interface Thread {
  send(order: Order): void;
  stop(): void;
}

export type Spawn = (
  onAnswer: (answer: Attempt<unknown>) => void,
  onCrash: (reason: string) => void,
) => Thread;

/** What the batches of a closed pool reject with. */
export class Cancelled extends Error {
  constructor() {
    super('Cancelled.');
  }
}

interface Ticket {
  readonly batch: NonNullable<Order['batch']>;
  readonly task: unknown;
  settle(answer: Attempt<unknown>): void;
  cancel(error: Cancelled): void;
}

interface Hand {
  readonly thread: Thread;
  batch?: Ticket['batch'];
  busy?: Ticket;
}

/** Hands tasks, in order, to whichever worker is free. Workers start when there is work for them. */
export class Pool implements Runner {
  private readonly hands = new Set<Hand>();
  private readonly waiting: Ticket[] = [];
  private closed = false;

  constructor(
    private readonly spawn: Spawn,
    private readonly size: number,
  ) {}

  async run<Shared, Task, Result>(
    work: Work<Shared, Task, Result>,
    shared: Shared,
    tasks: readonly Task[],
    onResult?: (attempt: Attempt<Result>, index: number) => void,
  ): Promise<Attempt<Result>[]> {
    if (this.closed) throw new Cancelled();
    const batch = { work: work.name, shared };
    const attempts = tasks.map(async (task, index) => {
      const answer = (await new Promise<Attempt<unknown>>((settle, cancel) =>
        this.waiting.push({ batch, task, settle, cancel }),
      )) as Attempt<Result>;
      onResult?.(answer, index);
      return answer;
    });
    this.dispatch();
    return Promise.all(attempts);
  }

  /** Stops every worker at once, in the middle of its task if need be. */
  close(): void {
    this.closed = true;
    const cancelled = new Cancelled();
    for (const { thread, busy } of this.hands) {
      thread.stop();
      busy?.cancel(cancelled);
    }
    this.hands.clear();
    for (const ticket of this.waiting.splice(0)) ticket.cancel(cancelled);
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      const hand = [...this.hands].find(({ busy }) => !busy) ?? this.hire();
      if (!hand) return;
      hand.busy = this.waiting.shift() as Ticket;
      const { batch, task } = hand.busy;
      const known = hand.batch?.work === batch.work && hand.batch.shared === batch.shared;
      hand.batch = batch;
      hand.thread.send(known ? { task } : { batch, task });
    }
  }

  private hire(): Hand | undefined {
    if (this.hands.size >= this.size) return undefined;
    const finish = (answer: Attempt<unknown>): void => {
      hand.busy?.settle(answer);
      hand.busy = undefined;
      this.dispatch();
    };
    const hand: Hand = {
      thread: this.spawn(finish, (reason) => {
        if (!this.hands.delete(hand)) return;
        hand.thread.stop();
        finish({ ok: false, error: `The worker stopped: ${reason}` });
      }),
    };
    this.hands.add(hand);
    return hand;
  }
}
