export type { Probe } from './expression/syntax';
export {
  measurementsFor,
  measureResults,
  parseMeasure,
  parseSignal,
  type Measure,
  type ProbeResolver,
} from './measure';
