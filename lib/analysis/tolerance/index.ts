import type { Diagnostic } from '../../netlist';
import type { Schematic } from '../../schematic/document';
import type { Progress, Runner } from '../batch';
import type { Corner } from '../corners';
import { isProtection, nameOfEvent, tripsOf } from '../events';
import type { RunRequest } from '../prepare';
import { refuseArgument, Refused, remark } from '../refusal';
import { gapsIn, isWorthReporting, prepareOrRefuse, runOf, runWork, type Run } from '../runs';
import { unitsOf } from '../signal-units';
import { fartherEnd, operatingCorners, worstCases } from './corners';
import { isWithin, limitsFrom, savedLimits, type Range } from './limits';
import { draw, settingAt, spreadsOf, valueAt, type Distribution } from './spreads';
import { contributorsTo, statisticsOf, type Contributor, type Statistics } from './statistics';

export { parseLimit, parseRange, type Range } from './limits';
export { DISTRIBUTIONS, type Distribution } from './spreads';
export { histogram } from './statistics';

export const DEFAULT_RUNS = 100;
export const MOST_RUNS = 100_000;

export interface ToleranceRequest extends RunRequest {
  readonly runs?: number;
  /** Default: 1. */
  readonly seed?: number;
  /** Default: uniform. */
  readonly distribution?: Distribution;
  /** Such as `led_current=78mA..82mA`. Each takes the place of the project's own for that name. */
  readonly limits?: readonly string[];
  /** Also finds the worst cases, with mains, load and ambient. */
  readonly corners?: boolean;
  /** °C, for the corners. */
  readonly ambients?: Range;
}

export interface Sample extends Run, Corner {
  /** The protections that acted, but do not with typical parts: "U1 led-short 2". */
  readonly trips: readonly string[];
  /** It was solved, had no false trip and met every limit. */
  readonly passed: boolean;
}

export interface MeasurementSpread extends Statistics {
  /** With typical parts. */
  readonly nominal: number | null;
  readonly limit?: Range;
  /** The share of the runs that meet `limit`. */
  readonly yield?: number;
  readonly contributors: readonly Contributor[];
}

export interface ToleranceReport {
  readonly runs: number;
  readonly seed: number;
  readonly distribution: Distribution;
  readonly measurements: Readonly<Record<string, MeasurementSpread>>;
  /** The share of the runs that passed. With no limits, it says only that they ran with no trip. */
  readonly yield: number;
  readonly falseTrips: readonly { readonly protection: string; readonly runs: number }[];
  readonly samples: readonly Sample[];
  readonly corners: readonly Sample[];
  readonly diagnostics: readonly Diagnostic[];
}

type Done = Run & Corner;

const isDone = (run: Done | undefined): run is Done => run !== undefined;

function falseTripsOf(samples: readonly Sample[]): ToleranceReport['falseTrips'] {
  const counts = new Map<string, number>();
  for (const name of samples.flatMap(({ trips }) => trips))
    counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts]
    .map(([protection, runs]) => ({ protection, runs }))
    .sort((a, b) => b.runs - a.runs);
}

const tripWarnings = ({ events }: Run): Diagnostic[] =>
  [...new Set(events.filter(isProtection).map(nameOfEvent))].map((name) =>
    remark(
      'warning',
      'unsound-baseline',
      `${name} acts with typical parts, so it is no false trip.`,
    ),
  );

/** Says which runs pass, and what the yields are. */
function withLimits(report: ToleranceReport, limits: ReadonlyMap<string, Range>): ToleranceReport {
  const meets = (sample: Sample, [name, limit]: [string, Range]): boolean =>
    isWithin(sample.measurements[name], limit);
  const marked = (sample: Sample): Sample => ({
    ...sample,
    passed:
      sample.error === undefined &&
      sample.doubt === undefined &&
      sample.trips.length === 0 &&
      [...limits].every((limit) => meets(sample, limit)),
  });
  const samples = report.samples.map(marked);
  const shareThat = (passes: (sample: Sample) => boolean): number =>
    samples.filter(passes).length / Math.max(samples.length, 1);
  const limited = [...limits].map(([name, limit]): [string, MeasurementSpread] => [
    name,
    { ...report.measurements[name], limit, yield: shareThat((each) => meets(each, [name, limit])) },
  ]);
  return {
    ...report,
    measurements: { ...report.measurements, ...Object.fromEntries(limited) },
    yield: shareThat(({ passed }) => passed),
    samples,
    corners: report.corners.map(marked),
  };
}

/** Judges a report that was made with no limits by a project's, which can change with no new run. */
export function withProjectLimits(report: ToleranceReport, schematic: Schematic): ToleranceReport {
  const units = unitsOf(Object.keys(report.measurements), schematic.measurements);
  const { limits, warnings } = savedLimits(schematic.limits ?? {}, units);
  return withLimits({ ...report, diagnostics: [...report.diagnostics, ...warnings] }, limits);
}

/** Monte Carlo, and corners if asked. Rejects with Refused if the drawing cannot be run. */
export async function runTolerance(
  schematic: Schematic,
  request: ToleranceRequest,
  runner: Runner,
  progress?: Progress<ToleranceReport>,
): Promise<ToleranceReport> {
  const { runs = DEFAULT_RUNS, seed = 1, distribution = 'uniform' } = request;
  const { compiled, job, diagnostics } = prepareOrRefuse(schematic, request);
  const names = job.measures.map(({ name }) => name);
  if (names.length === 0)
    throw refuseArgument(
      schematic.title,
      'It has no measurement to follow. Add one, such as "out avg v(OUT)".',
    );
  const units = unitsOf(names, [...schematic.measurements, ...(request.measurements ?? [])]);
  const saved = savedLimits(schematic.limits ?? {}, units);
  const limits = new Map([...saved.limits, ...limitsFrom(request.limits ?? [], units)]);
  const spreads = spreadsOf(compiled.netlist);
  const places = Array.from({ length: runs }, (_, run) =>
    spreads.map(({ target }) => draw(seed, run + 1, target, distribution)),
  );
  const random = places.map((row, run) => ({
    label: `Run ${run + 1}`,
    settings: spreads.map((spread, k) => settingAt(spread, row[k])),
  }));
  const operating = request.corners ? operatingCorners(compiled.netlist, request.ambients) : [];
  const alone = (request.corners ? spreads : []).map((spread) => ({
    label: spread.target,
    settings: [settingAt(spread, fartherEnd(spread))],
  }));
  const cases: Corner[] = [{ label: 'Typical', settings: [] }, ...random, ...operating, ...alone];
  const [operatingAt, aloneAt, worstAt] = [1 + runs, cases.length - alone.length, cases.length];
  const total = cases.length + (request.corners ? 2 * names.length : 0);
  const done: (Done | undefined)[] = [];

  function spreadOf(name: string, nominal: Run): MeasurementSpread {
    const taken = places.flatMap((row, run) => {
      const value = done[run + 1]?.measurements[name];
      return typeof value === 'number' ? { row, value } : [];
    });
    const values = taken.map(({ value }) => value);
    const inputs = spreads.map((spread, k) => ({
      parameter: spread.target,
      values: taken.map(({ row }) => valueAt(spread, row[k])),
    }));
    return {
      ...statisticsOf(values),
      nominal: nominal.measurements[name],
      contributors: contributorsTo(values, inputs),
    };
  }

  function reportOf(nominal: Run): ToleranceReport {
    const judged = (run: Done): Sample => {
      const trips = [...new Set(tripsOf(run.events, nominal.events).map(nameOfEvent))];
      return { ...run, trips, passed: false };
    };
    const samples = done.slice(1, operatingAt).filter(isDone).map(judged);
    const corners = [...done.slice(operatingAt, aloneAt), ...done.slice(worstAt)];
    const report = {
      runs,
      seed,
      distribution,
      measurements: Object.fromEntries(names.map((name) => [name, spreadOf(name, nominal)])),
      yield: 0,
      falseTrips: falseTripsOf(samples),
      samples,
      corners: corners.filter(isDone).map(judged),
      diagnostics: [
        ...diagnostics,
        ...saved.warnings,
        ...tripWarnings(nominal),
        ...gapsIn(done.filter(isDone), job),
      ],
    };
    return withLimits(report, limits);
  }

  const shared = { subject: { schematic }, request };
  let count = 0;
  const perform = (batch: readonly Corner[], offset: number): Promise<unknown> =>
    runner.run(
      runWork,
      shared,
      batch.map(({ settings }) => settings),
      (tried, index) => {
        const { label, settings } = batch[index];
        done[offset + index] = { label, ...runOf(tried, settings, job) };
        if (isWorthReporting(++count, total) && done[0])
          progress?.(reportOf(done[0]), count, total);
      },
    );
  await perform(cases, 0);
  const all = done.filter(isDone);
  const [nominal] = all;
  if (nominal.error !== undefined)
    throw new Refused([remark('error', 'no-solution', nominal.error)]);
  const corners = all.slice(operatingAt, aloneAt);
  await perform(worstCases(nominal, corners, spreads, all.slice(aloneAt)), worstAt);
  return reportOf(nominal);
}
