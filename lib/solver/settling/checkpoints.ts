import type { Checkpoint } from '../engine';
import { bareCondition, type ConditionOf, type Graph } from '../graph';
import type { SettledState } from '../run';
import { isTimeStamp } from './gauges';

/**
 * A timer counts if it has used up this share of the time between two checkpoints. One that adds up the
 * on-time of a deeply dimmed string uses very little.
 */
const COUNTING = { unbroken: 0.005, cumulative: 1e-5 };

/** True of a protection's timer that keeps its count while it does not run, so that it may last any time. */
export function isCumulative({ run, reset, protects = false }: ConditionOf<'timer'>): boolean {
  const node = bareCondition(reset);
  return protects && (node.is !== 'not' || node.of !== run);
}

/** Returns a checkpoint as plain data of no engine's own, with some of its values changed. */
export function changed(
  { time, ids, values, logic, blocks }: Checkpoint,
  change: (id: string, value: number) => number,
): Checkpoint {
  return {
    time,
    ids: [...ids],
    values: values.map((value, k) => change(ids[k], value)),
    logic: structuredClone(logic),
    blocks: blocks?.map((block) => changed(block, change)),
  };
}

/** Returns a settled state as a checkpoint at t = 0. */
export function atTimeZero(state: SettledState, graph: Graph): Checkpoint {
  const stamps = new Set(graph.signals.filter(isTimeStamp).map((node) => graph.idOf(node)));
  const { ids, values, logic } = changed(state, (id, value) =>
    id.endsWith('/time') || stamps.has(id) ? value - state.time : value,
  );
  const deadlines = logic.deadlines.map((deadline) => deadline - state.time);
  return { time: 0, ids, values, logic: { ...logic, deadlines } };
}

/**
 * Returns the timers that have come nearer to their end from each checkpoint to the next. Whatever
 * stands still meanwhile, the circuit has not settled.
 */
export function countingTimers(
  graph: Graph,
  checkpoints: readonly Checkpoint[],
): ConditionOf<'timer'>[] {
  const [{ blocks }] = checkpoints;
  if (blocks) {
    return blocks.flatMap((_, k) =>
      countingTimers(
        graph,
        checkpoints.flatMap((each) => each.blocks?.[k] ?? []),
      ),
    );
  }
  const places = new Map(checkpoints[0].logic.ids.map((id, k) => [id, k]));
  return graph.conditions.flatMap((node) => {
    if (node.is !== 'timer') return [];
    const k = places.get(graph.idOf(node));
    if (k === undefined || checkpoints.some(({ logic }) => logic.levels[k] === 1)) return [];
    const left = checkpoints.map(({ time, logic }) =>
      logic.deadlines[k] < Infinity ? logic.deadlines[k] - time : logic.remaining[k],
    );
    const share = isCumulative(node) ? COUNTING.cumulative : COUNTING.unbroken;
    const counts = checkpoints
      .slice(1)
      .every(({ time }, i) => left[i] - left[i + 1] > share * (time - checkpoints[i].time));
    return counts ? node : [];
  });
}
