import { attempt, type Attempt, type Work } from '../../analysis/batch';

export type AnyWork = Work<never, never, unknown>;

export interface TaskMessage {
  /** Present if it differs from that of the worker's last message. */
  readonly batch?: { readonly work: string; readonly shared: unknown };
  readonly task: unknown;
}

/** The worker's side of the pool: it answers each message in turn. */
export function serve(works: readonly AnyWork[]): (message: TaskMessage) => Attempt<unknown> {
  let batch: TaskMessage['batch'];
  let perform: ((task: never) => unknown) | undefined;
  const start = (): ((task: never) => unknown) => {
    const work = works.find(({ name }) => name === batch?.work);
    if (!work) throw new Error(`No worker knows the work "${batch?.work}".`);
    return work.start(batch?.shared as never);
  };
  return (message) => {
    if (message.batch) [batch, perform] = [message.batch, undefined];
    return attempt(() => (perform ??= start())(message.task as never));
  };
}
