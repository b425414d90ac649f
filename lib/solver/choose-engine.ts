import type { Engine, EventSink } from './engine';
import { FastEngine } from './fast/engine';
import { findRhythm } from './fast/rhythm';
import type { Graph } from './graph';
import { findOperatingPoint, NewtonEngine } from './newton';
import { nodesOf } from './newton/topology';
import { PiecewiseEngine } from './piecewise/engine';
import { System } from './piecewise/system';
import { SolverError, type RunOptions } from './run';

/** Past these sizes dense state matrices cost more than sparse factors. */
const MOST_DENSE_NODES = 400;
const MOST_DENSE_STATES = 80;

function suitsNewton(graph: Graph): boolean {
  const { elements } = graph.circuit;
  const states = elements.filter(({ kind }) => kind === 'capacitor' || kind === 'inductor');
  if (states.length > MOST_DENSE_STATES || nodesOf(elements).length > MOST_DENSE_NODES) return true;
  // With no switching to pay for, a diode may as well be exact.
  return graph.conditions.length === 0 && graph.signalsOf('junction').length > 0;
}

export function createEngine(graph: Graph, options: RunOptions, report: EventSink): Engine {
  const engine = options.engine ?? (suitsNewton(graph) ? 'newton' : 'piecewise');
  if (engine === 'newton') return new NewtonEngine(graph, options, report);
  try {
    const system = new System(graph);
    const rhythm = options.mode === 'fast' ? findRhythm(system) : undefined;
    if (rhythm) return new FastEngine(system, rhythm, options.stop, report);
    return new PiecewiseEngine(system, options.stop, report);
  } catch (error) {
    const unsupported = error instanceof SolverError && error.code === 'unsupported';
    if (!unsupported || options.engine) throw error;
    return new NewtonEngine(graph, options, report);
  }
}

export function startEngine(
  engine: Engine,
  graph: Graph,
  options: RunOptions,
  report: EventSink,
): void {
  if (options.start !== 'operating-point') return engine.startFromRest();
  engine.restore(findOperatingPoint(graph, options, report));
}
