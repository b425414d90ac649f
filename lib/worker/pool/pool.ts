import type { Attempt, Runner, Work } from '../../analysis/batch';
import type { TaskMessage } from './serve';

/** A Web Worker or one of Node's threads. */
export interface Thread {
  send(message: TaskMessage): void;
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

/** A task that waits for a worker or is running, and how to end its promise. */
interface PendingTask {
  readonly batch: NonNullable<TaskMessage['batch']>;
  readonly task: unknown;
  settle(answer: Attempt<unknown>): void;
  cancel(error: Cancelled): void;
}

interface PoolWorker {
  readonly thread: Thread;
  /** The thread keeps the last batch that it was sent, so that is not sent again. */
  batch?: PendingTask['batch'];
  running?: PendingTask;
}

/** Gives tasks, in order, to whichever worker is free. Workers start when there is work for them. */
export class Pool implements Runner {
  private readonly workers = new Set<PoolWorker>();
  private readonly queue: PendingTask[] = [];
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
        this.queue.push({ batch, task, settle, cancel }),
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
    for (const { thread, running } of this.workers) {
      thread.stop();
      running?.cancel(cancelled);
    }
    this.workers.clear();
    for (const pending of this.queue.splice(0)) pending.cancel(cancelled);
  }

  private dispatch(): void {
    while (this.queue.length > 0) {
      const worker = [...this.workers].find(({ running }) => !running) ?? this.startWorker();
      if (!worker) return;
      worker.running = this.queue.shift() as PendingTask;
      const { batch, task } = worker.running;
      const known = worker.batch?.work === batch.work && worker.batch.shared === batch.shared;
      worker.batch = batch;
      worker.thread.send(known ? { task } : { batch, task });
    }
  }

  /** Gives nothing if the pool is full. */
  private startWorker(): PoolWorker | undefined {
    if (this.workers.size >= this.size) return undefined;
    const finish = (answer: Attempt<unknown>): void => {
      worker.running?.settle(answer);
      worker.running = undefined;
      this.dispatch();
    };
    const worker: PoolWorker = {
      thread: this.spawn(finish, (reason) => {
        if (!this.workers.delete(worker)) return;
        worker.thread.stop();
        finish({ ok: false, error: `The worker stopped: ${reason}` });
      }),
    };
    this.workers.add(worker);
    return worker;
  }
}
