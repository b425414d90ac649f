import { compile, type Diagnostic } from '../../netlist';
import { loopProbe } from '../../parts/library/loop-probe';
import type { Schematic } from '../../schematic/document';
import { formatValue } from '../../units';
import type { Progress, Runner, Work } from '../batch';
import type { RunRequest } from '../prepare';
import { refuseArgument, Refused, remark } from '../refusal';
import { jobOf } from '../runs';
import type { Subject } from '../subject';
import { analyserFor, DEFAULT_POINTS, findSource, frequenciesOf, loopGainOf } from '.';
import type { LoopGain, LoopPoint, LoopRequest } from '.';

export const DEFAULT_FROM = 10;
export const DEFAULT_TO = 20e3;
export const MOST_POINTS = 1000;

export interface LoopRunRequest extends RunRequest, Partial<LoopRequest> {
  /** A loop probe or a 0 V source. Default: the drawing's only loop probe. */
  readonly at?: string;
}

export interface LoopReport extends LoopGain {
  readonly at: string;
  readonly from: number;
  readonly to: number;
  readonly diagnostics: readonly Diagnostic[];
}

type Plan = RunRequest & LoopRequest & { readonly at: string };

interface Measured {
  readonly point: LoopPoint;
  readonly share: number;
}

export const loopProbesOf = (
  schematic: Schematic,
  request?: RunRequest,
): { ref: string; amplitude: number }[] =>
  compile(schematic, request)
    .netlist.components.filter(({ type, fitted }) => fitted && type === loopProbe.id)
    .map(({ ref, values }) => ({ ref, amplitude: Number(values.amplitude) }));

function injectionOf(subject: Subject, request: RunRequest, at: string) {
  const { job } = jobOf(subject, request);
  const source = findSource(job.circuit, at);
  if (!source.ok) throw refuseArgument(at, source.message);
  return { job, source: source.value };
}

export const loopWork: Work<{ subject: Subject; plan: Plan }, number, Measured> = {
  name: 'loop',
  start({ subject, plan }) {
    const { job, source } = injectionOf(subject, plan, plan.at);
    const analyser = analyserFor(job, source, plan);
    return (hz) => ({ point: analyser.measure(hz), share: analyser.share });
  },
};

function planOf(subject: Subject, request: LoopRunRequest): Plan {
  const { from = DEFAULT_FROM, to = DEFAULT_TO, points = DEFAULT_POINTS } = request;
  if (!(Number.isInteger(points) && points >= 1 && points <= MOST_POINTS))
    throw refuseArgument(String(points), `Give 1 to ${MOST_POINTS} points.`);
  if (!(from > 0 && from <= to && to < Infinity))
    throw refuseArgument(
      `${formatValue(from, 'Hz')} to ${formatValue(to, 'Hz')}`,
      'The range must start above 0 and must not fall.',
    );
  const probes = 'schematic' in subject ? loopProbesOf(subject.schematic, request) : [];
  const chosen = request.at ?? (probes.length === 1 ? probes[0].ref : undefined);
  if (chosen === undefined)
    throw refuseArgument(
      '',
      probes.length > 0
        ? `Say which loop probe: ${probes.map(({ ref }) => ref).join(', ')}.`
        : 'There is no loop probe. Place one, or name a 0 V source in the loop.',
    );
  const at = injectionOf(subject, request, chosen).source.part;
  const amplitude = request.amplitude ?? probes.find(({ ref }) => ref === at)?.amplitude;
  return { ...request, at, from, to, amplitude };
}

const listed = (points: readonly LoopPoint[]): string =>
  points.map(({ hz }) => formatValue(hz, 'Hz')).join(', ');

function doubtsAbout(gain: LoopGain, measured: readonly Measured[]): Diagnostic[] {
  const unsure = gain.points.filter(({ settled }) => !settled);
  const lost = measured.map(({ point }) => point).filter(({ db }) => !Number.isFinite(db));
  const doubts = {
    'loop-weakened':
      measured.some(({ share }) => share < 1) &&
      'The loop did not settle at its full gain, so it was weakened for the measurement. The results are those of the whole loop.',
    'not-settled':
      unsure.length > 0 &&
      `The response did not settle at ${listed(unsure)}, so the margins leave that out. Try another amplitude or a later end time.`,
    'not-measured':
      lost.length > 0 &&
      `Nothing was measured at ${listed(lost)}: the circuit ran away, or no signal came back.`,
    'no-crossover':
      gain.crossoverHz === null &&
      'The settled points do not cross 0 dB. Widen the range, and check that the probe is in the loop.',
  };
  return Object.entries(doubts).flatMap(([code, text]) =>
    text ? remark('warning', code, text) : [],
  );
}

/** Rejects with Refused if the request does not fit, or no point is solved. */
export async function runLoop(
  subject: Subject,
  request: LoopRunRequest,
  runner: Runner,
  progress?: Progress<LoopReport>,
): Promise<LoopReport> {
  const { diagnostics } = jobOf(subject, request);
  const plan = planOf(subject, request);
  const { at, from, to } = plan;
  const tasks = frequenciesOf(plan);
  const reportOf = (measured: readonly Measured[]): LoopReport => ({
    at,
    from,
    to,
    ...loopGainOf(measured.map(({ point }) => point)),
    diagnostics,
  });

  const soFar: Measured[] = [];
  let done = 0;
  const attempts = await runner.run(loopWork, { subject, plan }, tasks, (tried) => {
    if (tried.ok) soFar.push(tried.value);
    progress?.(reportOf(soFar), ++done, tasks.length);
  });
  const measured = attempts.flatMap((tried) => (tried.ok ? tried.value : []));
  const failures = attempts.flatMap((tried, k) =>
    tried.ok ? [] : `The run at ${formatValue(tasks[k], 'Hz')} failed: ${tried.error}`,
  );
  if (measured.length === 0) throw new Refused([remark('error', 'no-solution', failures[0])]);
  const report = reportOf(measured);
  const failed = failures.map((text) => remark('warning', 'run-failed', text));
  return { ...report, diagnostics: [...diagnostics, ...failed, ...doubtsAbout(report, measured)] };
}
