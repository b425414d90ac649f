import type { Engine, EventSink } from './engine';
import type { Graph } from './graph';
import { SolverError, type RunOptions } from './run';

export const createEngine: (
  graph: Graph,
  options: RunOptions,
  report: EventSink,
) => Engine = () => {
  throw new SolverError('unsupported', 'No engine can solve this circuit.');
};

export const startEngine: (
  engine: Engine,
  graph: Graph,
  options: RunOptions,
  report: EventSink,
) => void = (engine) => engine.startFromRest();
