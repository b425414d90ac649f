import { listOf, printFault, type Compiled, type Diagnostic } from '../../netlist';
import type { Schematic } from '../../schematic/document';
import { withSharedMemory, type RunEvent } from '../../solver';
import { formatValue } from '../../units';
import { attempt, type Work } from '../batch';
import { isTrip, nameOfEvent } from '../events';
import type { RunRequest } from '../prepare';
import { remark } from '../refusal';
import { prepareOrRefuse } from '../runs';
import { limitsOf } from '../stress';
import { wordsOf } from './grade';
import { judgedOutputs } from './judged';
import type { SingleFault } from './list';
import { settle, type Timing } from './timing';
import { runTrial, type Plan, type Trial } from './trial';
import { barrierHazards, judge, type Site, type Verdict } from './verdict';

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
  /** Its outcome, its hazards and what it costs, in a few words. */
  readonly verdict: string;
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
  const judged: Verdict = {
    outcome: 'not-solved',
    hazards: barrierHazards(task),
    overstress: [],
    dropouts: [],
    deviations: [],
    lost: { rails: [], strings: [] },
    interrupted: [],
    settled: false,
    error,
  };
  return {
    fault: printFault(atPowerUp ? fault : { ...fault, from: timing.at }),
    verdict: wordsOf(judged),
    ...judged,
    part,
    at: atPowerUp ? 0 : timing.at,
    stop: timing.at + timing.watch,
    events: [],
  };
}

function warningsOf({ events, overstress, doubt }: Trial, { at, settled }: Timing): Diagnostic[] {
  const trips = events.filter((event) => event.time >= at && isTrip(event));
  return [
    ...(settled ? [] : ['the circuit does not settle. Look for a loop that oscillates.']),
    ...(doubt === undefined ? [] : [`the run is in doubt. ${doubt}`]),
    ...[...new Set(trips.map(nameOfEvent))].map((name) => `${name} acts, so no row counts it.`),
    ...overstress.map(
      ({ part, quantity, value, limit, unit }) =>
        `${part}'s ${quantity} is ${formatValue(value, unit)} against a limit of ${formatValue(limit, unit)}. A row counts it only if it gets worse.`,
    ),
  ].map((text) => remark('warning', 'unsound-baseline', `Without any fault, ${text}`));
}

/** A row that finds no overstress says nothing of the parts that have no limit to pass. */
function unrated(compiled: Compiled): Diagnostic[] {
  const rated = new Set(
    limitsOf(compiled)
      .filter(({ ratedBy }) => ratedBy === 'ratedVoltage')
      .map(({ part }) => part),
  );
  const refs = compiled.netlist.components
    .filter(
      ({ fitted, roles }) =>
        fitted && (roles.switch ?? roles.rectifier ?? roles.bridge ?? roles.capacitor),
    )
    .map(({ ref }) => ref)
    .filter((ref) => !rated.has(ref));
  const message = `No voltage rating is stated for ${listOf(refs)}, so a row may miss an overstress there.`;
  return refs.length > 0 ? [{ ...remark('note', 'not-checked', message), refs }] : [];
}

function siteOf({ part, fault, crossesBarrier }: FaultTask, { netlist }: Compiled): Site {
  const { nets = {} } = netlist.components.find(({ ref }) => ref === part) ?? {};
  const at = nets[fault.target.slice(part.length + 1)];
  // A pin that shares a string's cathode is its sink, unless both are merely on the ground.
  const net = at === netlist.ground || at === netlist.primaryGround ? undefined : at;
  const strings = netlist.components
    .filter(
      ({ ref, roles: { string }, nets: own }) =>
        string && (ref === part || own[string.cathode] === net),
    )
    .map(({ ref }) => ref);
  const isWholePart = fault.target === part && fault.argument === undefined;
  return { part, isWholePart, crossesBarrier, strings };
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
    outputs: judgedOutputs(sound.compiled),
    settled: simulation,
  };
  const starting: Plan = { ...running, from: 0, settled: undefined };
  const normal = runTrial(sound, running);
  let normalStart: Trial | undefined;

  return (task) => {
    if (!task)
      return { at, watch, warnings: [...unrated(sound.compiled), ...warningsOf(normal, timing)] };
    const { part, fault, atPowerUp } = task;
    const text = printFault(atPowerUp ? fault : { ...fault, from: at });
    const faults = [...(request.faults ?? []), text];
    const plan = atPowerUp ? starting : running;
    const usual = atPowerUp ? (normalStart ??= runTrial(sound, starting)) : normal;
    const faulty = prepareOrRefuse(schematic, { ...request, faults });
    return withSharedMemory(() => {
      const trial = runTrial(faulty, plan);
      const judged = judge(trial, usual, plan, siteOf(task, sound.compiled));
      const { stop, events } = trial;
      return {
        fault: text,
        verdict: wordsOf(judged),
        ...judged,
        part,
        at: plan.from,
        stop,
        events,
      };
    });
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
