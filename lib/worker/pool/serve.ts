import { attempt, type Attempt, type Work } from '../../analysis/batch';

export type AnyWork = Work<never, never, unknown>;

export interface Order {
  /** Present if it differs from that of the worker's last order. */
  readonly batch?: { readonly work: string; readonly shared: unknown };
  readonly task: unknown;
}

/** The worker's side of the pool: it answers each order in turn. */
export function serve(works: readonly AnyWork[]): (order: Order) => Attempt<unknown> {
  let batch: Order['batch'];
  let perform: ((task: never) => unknown) | undefined;
  const start = (): ((task: never) => unknown) => {
    const work = works.find(({ name }) => name === batch?.work);
    if (!work) throw new Error(`No worker knows the work "${batch?.work}".`);
    return work.start(batch?.shared as never);
  };
  return (order) => {
    if (order.batch) [batch, perform] = [order.batch, undefined];
    return attempt(() => (perform ??= start())(order.task as never));
  };
}
