import type { Diagnostic } from '../../netlist';
import type { Schematic } from '../../schematic/document';
import { simulate, type Envelope, type RunEvent } from '../../solver';
import type { Runner, Work } from '../batch';
import { outputsOf } from '../outputs';
import type { RunRequest } from '../prepare';
import { Refused, remark } from '../refusal';
import { resultsOf, type Results } from '../results';
import { prepareOrRefuse } from '.';

/** About one for each dot of a printed plot. */
const BUCKETS = 600;

/** One run from power-up, as plain data. */
export interface Waveforms {
  /** The text of each of the envelope's traces. */
  readonly probes: readonly string[];
  readonly envelope: Envelope;
  readonly measurements: Results['measurements'];
  readonly events: readonly RunEvent[];
  readonly diagnostics: readonly Diagnostic[];
}

export const waveformWork: Work<{ schematic: Schematic; request: RunRequest }, null, Waveforms> = {
  name: 'waveforms',
  start:
    ({ schematic, request }) =>
    () => {
      const own = prepareOrRefuse(schematic, request);
      const probes = outputsOf(own.compiled).map(({ signal }) => signal);
      const { job } =
        own.job.probes.length > 0 ? own : prepareOrRefuse(schematic, { ...request, probes });
      const simulation = simulate(job.circuit, { ...job.options, buckets: BUCKETS });
      const { measurements, warnings } = resultsOf(job, simulation);
      return {
        probes: job.probes,
        envelope: simulation.envelope(),
        measurements,
        events: simulation.events,
        diagnostics: warnings,
      };
    },
};

/** The project's probes or, with none, its outputs. Rejects with Refused if it cannot be run. */
export async function runWaveforms(
  schematic: Schematic,
  request: RunRequest,
  runner: Runner,
): Promise<Waveforms> {
  const [tried] = await runner.run(waveformWork, { schematic, request }, [null]);
  if (!tried.ok) throw new Refused([remark('error', 'no-solution', tried.error)]);
  return tried.value;
}
