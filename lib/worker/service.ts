import type { RunService } from './protocol';
import { SlicedRun } from './sliced-run';
import { prepare, type Runnable } from './source';

/** The time up to which two runs are the same; Infinity if they never differ. */
function sharedPast(a: Runnable, b: Runnable): number {
  if (a.basis !== b.basis) return 0;
  const inOrder = ({ changes }: Runnable) => changes.toSorted((x, y) => x.time - y.time);
  const [ours, theirs] = [inOrder(a), inOrder(b)];
  for (let i = 0; i < Math.max(ours.length, theirs.length); i++) {
    if (ours[i]?.text === theirs[i]?.text) continue;
    return Math.min(ours[i]?.time ?? Infinity, theirs[i]?.time ?? Infinity);
  }
  return Infinity;
}

/** The worker's side: it keeps the runs that are on screen. */
export function createRunService(): RunService {
  const runs = new Map<number, SlicedRun>();
  const runOf = (id: number): SlicedRun => {
    const run = runs.get(id);
    if (!run) throw new Error('This run is no longer in memory.');
    return run;
  };
  return {
    load({ id, source, probes, keep, current, afresh }) {
      for (const old of runs.keys()) if (!keep.includes(old)) runs.delete(old);
      const { diagnostics, runnable } = prepare(source);
      if (!runnable) return { diagnostics };
      const pulsed = [...runnable.readouts].flatMap(([ref, { pulses = [] }]) =>
        pulses.map(({ output }) => ({ output, signal: `feeding(${ref}.${output})` })),
      );
      const outline = { stop: runnable.options.stop, pulsed };
      const before = afresh || current === undefined ? undefined : runs.get(current);
      const same =
        before?.source.measured === runnable.measured &&
        sharedPast(before.source, runnable) === Infinity;
      if (same && current !== undefined) return { diagnostics, run: { id: current, ...outline } };
      const [resume] = [...runs.values()]
        .map((from) => ({ from, at: Math.min(from.time, sharedPast(from.source, runnable)) }))
        .filter(({ at }) => at > 0 && !afresh)
        .sort((a, b) => b.at - a.at);
      runs.set(id, new SlicedRun(runnable, probes, resume));
      return { diagnostics, run: { id, ...outline } };
    },
    advance: (id) => runOf(id).advance(),
    trace: (id, request) => runOf(id).trace(request),
    sample: (id, request) => runOf(id).sample(request),
  };
}
