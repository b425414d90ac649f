import type { Engine, EventSink } from './engine';
import type { Graph } from './graph';
import { PiecewiseEngine } from './piecewise/engine';
import type { RunOptions } from './run';

export function createEngine(graph: Graph, options: RunOptions, report: EventSink): Engine {
  return new PiecewiseEngine(graph, options, report);
}

export const startEngine: (
  engine: Engine,
  graph: Graph,
  options: RunOptions,
  report: EventSink,
) => void = (engine) => engine.startFromRest();
