import type { Checkpoint } from '../engine';
import type { Graph } from '../graph';
import type { EventSink, RunOptions } from '../run';
import { Checkpoints } from './checkpoint';
import { checkBounds, checkDomain } from './continuation';
import { Discrete } from './discrete';
import { Network } from './network';
import { LAST } from './radau';
import { chatter, noConvergence, sourceLoop } from './refusals';
import { settle } from './settle';
import { StageSolver } from './stage-solver';
import { findLoop } from './topology';

/**
 * One backward Euler step this long opens every capacitor and shorts every inductor. Unlike true
 * shorts, inductors in parallel still share their current by flux.
 */
const FOR_EVER = 1e13;
/** No inductor carries this unless a source is shorted by it. */
const SHORT_CIRCUIT_AMPS = 1e9;
const MOST_HELD_ROUNDS = 200;
const HELD_TOLERANCE = 1e-9;

function checkInductorLoops({ network, start }: StageSolver): void {
  const shorted = network.graph.circuit.elements.filter(
    ({ kind, id }) =>
      (kind === 'inductor' || kind === 'voltage') &&
      Math.abs(start[network.find('current', id)]) > SHORT_CIRCUIT_AMPS,
  );
  const loop = findLoop(shorted);
  if (loop) throw sourceLoop(loop);
}

/**
 * The steady state with every source at its value at t = 0. Integrals stay at their initial
 * values and timers do not run.
 */
export function findOperatingPoint(
  graph: Graph,
  options: RunOptions,
  report: EventSink,
): Checkpoint {
  const network = new Network(graph, options.pinned ?? {});
  // With no rate, an integral's row holds it where it starts.
  network.unknowns.forEach(({ kind }, row) => {
    if (kind === 'integral') network.rows[row] = [];
  });
  const solver = new StageSolver(network);
  const discrete = new Discrete(solver, report);
  const checkpoints = new Checkpoints(solver, discrete);
  checkpoints.reset();
  for (let round = 0; round < MOST_HELD_ROUNDS; round++) {
    if (!settle(solver, discrete, FOR_EVER, 0)) throw chatter(discrete.restlessParts);
    solver.start.set(solver.end);
    if (discrete.refresh(0, true) > HELD_TOLERANCE) continue;
    checkDomain(solver, LAST);
    checkInductorLoops(solver);
    checkBounds(solver);
    return checkpoints.save(0);
  }
  const parts = new Set(graph.signalsOf('held').map((node) => graph.partOf(node)));
  throw noConvergence({ parts: [...parts], nodes: [] });
}
