import {
  deckDiagnostic,
  operatingPointOf,
  prepareDeck,
  resultsOf,
  type RunRequest,
} from '../analysis';
import type { Diagnostic } from '../netlist';
import type { Runnable } from './source';

/** A deck that asks for `.op` alone runs as that, and its node voltages count as measurements. */
export function prepareDeckSource(
  text: string,
  request: Pick<RunRequest, 'mode' | 'engine'>,
): { diagnostics: readonly Diagnostic[]; runnable?: Runnable } {
  const { deck, job, diagnostics: found } = prepareDeck(text, { ...request, probes: [] });
  const diagnostics = found.map(deckDiagnostic);
  const steady = deck?.operatingPoint;
  const run = job ?? (steady && { circuit: steady.circuit, options: steady.run });
  if (!deck || !run) return { diagnostics };
  const runnable: Runnable = {
    circuit: run.circuit,
    options: run.options,
    readouts: new Map(),
    basis: JSON.stringify([request, text]),
    changes: [],
    measured: '',
    signal: deck.signal,
    results(simulation) {
      const taken = job && resultsOf(job, simulation);
      const values = { ...taken?.measurements, ...operatingPointOf(deck) };
      return {
        measurements: new Map(Object.entries(values)),
        stats: taken?.audit,
        diagnostics: taken?.warnings ?? [],
      };
    },
    explain: ({ code, message }) => ({ code, severity: 'error', message, at: [], refs: [] }),
  };
  return { diagnostics, runnable };
}
