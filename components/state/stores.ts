import { create, type StoreApi, type UseBoundStore } from 'zustand';

/** A zustand store: call it as a hook, or use its `getState`, `setState` and `subscribe`. */
export type Store<State> = UseBoundStore<StoreApi<State>>;

const resets: (() => void)[] = [];

/** Runs `reset` whenever a project is opened. It is for state that is not in a `projectStore`. */
export function resetWithProject(reset: () => void): void {
  resets.push(reset);
}

/**
 * Makes a store that goes back to `initial` whenever a project is opened. `release` first stops
 * whatever the old state keeps running, such as workers.
 */
export function projectStore<State>(
  initial: State,
  release?: (state: State) => void,
): Store<State> {
  const store = create<State>(() => initial);
  resetWithProject(() => {
    release?.(store.getState());
    store.setState(initial, true);
  });
  return store;
}

/** Makes a store that outlives projects, for such things as the layout of the window. */
export const windowStore = <State>(initial: State): Store<State> => create<State>(() => initial);

export function resetProjectState(): void {
  for (const reset of resets) reset();
}

/** Calls `listener` after each change to a store, until `signal` is aborted. */
export function subscribeUntil<State>(
  signal: AbortSignal,
  store: StoreApi<State>,
  listener: (state: State, before: State) => void,
): void {
  signal.addEventListener('abort', store.subscribe(listener));
}
