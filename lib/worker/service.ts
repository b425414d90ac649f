import type { RunOutline, RunService } from './protocol';
import { SlicedRun } from './sliced-run';
import { prepare } from './source';

/** The worker's side: it keeps the runs that are on screen. */
export function createRunService(): RunService {
  const runs = new Map<number, { readonly outline: RunOutline; readonly run: SlicedRun }>();
  const runOf = (id: number): SlicedRun => {
    const run = runs.get(id)?.run;
    if (!run) throw new Error('This run is no longer in memory.');
    return run;
  };
  return {
    load({ id, source, probes, keep, reusable }) {
      for (const old of runs.keys()) if (!keep.includes(old)) runs.delete(old);
      const { diagnostics, runnable } = prepare(source);
      if (!runnable) return { diagnostics };
      const alike = [...runs.values()].filter(
        ({ run }) => run.source.circuitKey === runnable.circuitKey,
      );
      const same = alike.findLast(
        ({ run, outline }) =>
          run.source.optionsKey === runnable.optionsKey && reusable.includes(outline.id),
      );
      if (same) return { diagnostics, run: same.outline };
      // Any other run starts from t = 0. Going on from another run's checkpoint would be quicker,
      // but the steps would differ, and the figures would then depend on what was run before.
      const { options, timing, pulsed } = runnable;
      const circuit = alike.at(0)?.outline.circuit ?? id;
      const outline = { id, circuit, stop: options.stop, timing, pulsed };
      runs.set(id, { outline, run: new SlicedRun(runnable, probes) });
      return { diagnostics, run: outline };
    },
    advance: (id) => runOf(id).advance(),
    trace: (id, request) => runOf(id).trace(request),
    sample: (id, request) => runOf(id).sample(request),
    measure: (id, texts) => runOf(id).measure(texts),
  };
}
