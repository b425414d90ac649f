import { printFault, type Diagnostic } from '../../netlist';
import type { Schematic } from '../../schematic/document';
import type { RunEvent } from '../../solver';
import { formatValue } from '../../units';
import { attempt, type Work } from '../batch';
import { isProtection, nameOfEvent } from '../events';
import { outputsOf } from '../outputs';
import type { RunRequest } from '../prepare';
import { remark } from '../refusal';
import { prepareOrRefuse } from '../runs';
import type { SingleFault } from './list';
import { settle, type Timing } from './timing';
import { runTrial, type Plan, type Trial } from './trial';
import { judge, type Verdict } from './verdict';

export interface FaultsRequest extends RunRequest {
  /** References. Default: every part on the board. */
  readonly only?: readonly string[];
  /** Also tries each fault present from the start. */
  readonly powerUp?: boolean;
  /** When the faults come. Default: once the circuit has settled. */
  readonly at?: number;
  /** Follows every fault for just this long. Default: until its outcome is certain. */
  readonly watch?: number;
}

export interface FaultTask extends SingleFault {
  readonly atPowerUp: boolean;
}

export interface FaultRow extends Verdict {
  /** As `--fault` takes it, with its time. */
  readonly fault: string;
  readonly part: string;
  /** When the fault came, and when its run ended. */
  readonly at: number;
  readonly stop: number;
  /** All of the run's, from power-on. */
  readonly events: readonly RunEvent[];
  /** Why it was not solved. */
  readonly error?: string;
}

export interface Baseline extends Pick<Timing, 'at' | 'watch'> {
  /** What is amiss even without a fault. */
  readonly warnings: readonly Diagnostic[];
}

/** A circuit that still moves, with no protection yet, is followed for this many watches. */
const PATIENCE = 3;

export function unsolved(
  task: FaultTask,
  timing: Pick<Timing, 'at' | 'watch'>,
  error: string,
): FaultRow {
  const { part, fault, atPowerUp } = task;
  return {
    fault: printFault(atPowerUp ? fault : { ...fault, from: timing.at }),
    outcome: 'not-solved',
    part,
    at: atPowerUp ? 0 : timing.at,
    stop: timing.at + timing.watch,
    events: [],
    overstress: [],
    dropouts: [],
    deviations: [],
    error,
  };
}

function warningsOf({ events, overstress }: Trial, { at, settled }: Timing): Diagnostic[] {
  const trips = events.filter((event) => event.time >= at && isProtection(event));
  return [
    ...(settled ? [] : ['the circuit does not settle. Look for a loop that oscillates.']),
    ...[...new Set(trips.map(nameOfEvent))].map((name) => `${name} acts, so no row counts it.`),
    ...overstress.map(
      ({ part, quantity, value, limit, unit }) =>
        `${part}'s ${quantity} is ${formatValue(value, unit)} against a limit of ${formatValue(limit, unit)}. A row counts it only if it gets worse.`,
    ),
  ].map((text) => remark('warning', 'unsound-baseline', `Without any fault, ${text}`));
}

function benchFor(
  schematic: Schematic,
  request: FaultsRequest,
): (task: FaultTask | null) => FaultRow | Baseline {
  const sound = prepareOrRefuse(schematic, request);
  const { simulation, timing } = settle(sound, request);
  const { at, watch, window } = timing;
  const isFixed = request.watch !== undefined;
  const running: Plan = {
    from: at,
    window: Math.min(window, watch),
    until: at + watch,
    earliest: isFixed ? at + watch : at,
    latest: at + (isFixed ? 1 : PATIENCE) * watch,
    outputs: outputsOf(sound.compiled),
    settled: simulation,
  };
  const starting: Plan = { ...running, from: 0, settled: undefined };
  const normal = runTrial(sound, running);
  let normalStart: Trial | undefined;

  return (task) => {
    if (!task) return { at, watch, warnings: warningsOf(normal, timing) };
    const { part, fault, atPowerUp } = task;
    const text = printFault(atPowerUp ? fault : { ...fault, from: at });
    const faults = [...(request.faults ?? []), text];
    const plan = atPowerUp ? starting : running;
    const trial = runTrial(prepareOrRefuse(schematic, { ...request, faults }), plan);
    const usual = atPowerUp ? (normalStart ??= runTrial(sound, starting)) : normal;
    const isWholePart = fault.target === part && fault.argument === undefined;
    const verdict = judge(trial, usual, plan, isWholePart ? part : undefined);
    return { fault: text, ...verdict, part, at: plan.from, stop: trial.stop, events: trial.events };
  };
}

/** The task `null` asks for the baseline. */
export const faultWork: Work<
  { schematic: Schematic; request: FaultsRequest },
  FaultTask | null,
  FaultRow | Baseline
> = {
  name: 'faults',
  start({ schematic, request }) {
    // A circuit that has no solution without a fault is tried once, and not for every task.
    const bench = attempt(() => benchFor(schematic, request));
    if (bench.ok) return bench.value;
    return () => {
      throw new Error(bench.error);
    };
  },
};
