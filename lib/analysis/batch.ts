/** One kind of task that a pool can run. Its inputs and results are plain data. */
export interface Work<Shared, Task, Result> {
  /** Its key in `lib/worker/pool/works.ts`. */
  readonly name: string;
  /**
   * Called once on each worker for each `shared`, so that its closure can keep a settled run.
   * A task's result must not depend on the tasks before it: which worker gets which is chance.
   */
  start(shared: Shared): (task: Task) => Result;
}

/** A task that threw, or whose worker died, stops no other. */
export type Attempt<Result> =
  { readonly ok: true; readonly value: Result } | { readonly ok: false; readonly error: string };

export interface Runner {
  /**
   * Gives one attempt for each task, in order; `onResult` gets each as it comes.
   * Batches with the same `work` and the very same `shared` share what `start` has kept.
   */
  run<Shared, Task, Result>(
    work: Work<Shared, Task, Result>,
    shared: Shared,
    tasks: readonly Task[],
    onResult?: (attempt: Attempt<Result>, index: number) => void,
  ): Promise<Attempt<Result>[]>;
}

/** Takes a report as it grows, and how many of its runs have ended. */
export type Progress<Report> = (report: Report, done: number, total: number) => void;

export function attempt<Result>(task: () => Result): Attempt<Result> {
  try {
    return { ok: true, value: task() };
  } catch (error) {
    return { ok: false, error: error instanceof Error ? error.message : String(error) };
  }
}

/** Runs every task on this thread. */
export const inlineRunner: Runner = {
  async run(work, shared, tasks, onResult) {
    let perform: ReturnType<typeof work.start> | undefined;
    return tasks.map((task, index) => {
      const result = attempt(() => (perform ??= work.start(shared))(task));
      onResult?.(result, index);
      return result;
    });
  },
};
