import type { Schematic } from '../../schematic/document';
import { simulate, withSharedMemory, type RunEvent } from '../../solver';
import { beyondTransient } from '../analyses';
import { unwrap } from '../../units/result';
import { doubtOf } from '../audit';
import type { Attempt, Work } from '../batch';
import { ledgerOf, untilHeatAgrees, wattsOf, type Accounted } from '../ledger';
import { prepare, type Job, type Prepared, type RunRequest } from '../prepare';
import { refuseArgument, Refused, remark } from '../refusal';
import { resultsOf } from '../results';
import { runUntilSettled, type SettledRun } from '../settled';
import { prepareSubject, type Subject } from '../subject';

/** One run of a batch. */
export interface Run {
  /** As `--set` takes them: with these, `sim` repeats the run. */
  readonly settings: readonly string[];
  /** All null if the run failed. */
  readonly measurements: Readonly<Record<string, number | null>>;
  readonly events: readonly RunEvent[];
  /** When the run of a drawing ended: past the end time, if it had not settled by then. */
  readonly stop?: number;
  readonly settled?: boolean;
  /** Why its figures are not to be trusted. */
  readonly doubt?: string;
  readonly error?: string;
}

export function prepareOrRefuse(
  schematic: Schematic,
  request: RunRequest,
): Prepared & { job: Job } {
  const { job, ...prepared } = prepare(schematic, request);
  if (!job) throw new Refused(prepared.diagnostics);
  return { ...prepared, job };
}

/** Prepares one run through time, with some more settings. It throws Refused if there is none. */
export function jobOf(
  subject: Subject,
  request: RunRequest,
  settings: readonly string[] = [],
): Pick<Prepared, 'diagnostics'> & Partial<Prepared> & { job: Job } {
  const prepared = prepareSubject(subject, {
    ...request,
    set: [...(request.set ?? []), ...settings],
  });
  if (!prepared.ok) throw new Refused(prepared.diagnostics);
  const { job, compiled, deck, diagnostics } = prepared;
  if (job) return { job, compiled, diagnostics: [...diagnostics, ...beyondTransient(deck)] };
  throw new Refused([
    remark('error', 'no-run', 'The deck has no .tran. Add one, or give an end time.'),
  ]);
}

/**
 * The settings that put a drawing's parts at the steady temperatures of its settled state. Faults are
 * left out, as they come to a supply that is already warm. Throws Refused, or a SolverError.
 */
export function selfHeatingOf(subject: Subject, request: RunRequest): readonly string[] {
  if (!('schematic' in subject))
    throw refuseArgument('self-heating', 'It needs a drawing, whose parts have packages.');
  const schematic = { ...subject.schematic, faults: [], measurements: [], probes: [] };
  const { set, mode, engine, start } = request;
  return untilHeatAgrees((temperatures) => {
    const prepared = prepareOrRefuse(schematic, { set, mode, engine, start, temperatures });
    const run = runUntilSettled(prepared, { ends: 'sooner' });
    if (run.hasSettled) return ledgerOf(prepared, run);
    const message = 'The circuit does not settle, so its parts have no steady temperatures.';
    throw new Refused([remark('error', 'not-settled', message)]);
  }).warmSettings;
}

/** What is read off the last windows of a drawing's run, once it has settled. */
export interface Readings {
  readonly signals?: readonly {
    readonly name: string;
    readonly signal: string;
    readonly take: 'mean' | 'min';
  }[];
  /** Adds `efficiency`, `power_in` and `power_out`, from the ledger. */
  readonly power?: boolean;
}

function read(
  prepared: Prepared & { job: Job },
  run: SettledRun,
  { signals = [], power }: Readings,
): Pick<Run, 'measurements'> & Pick<Accounted, 'warmer'> {
  const probes = signals.map(({ signal }) => unwrap(prepared.compiled.signal(signal)));
  const { ledger, summaryOf, warmer } = power
    ? ledgerOf(prepared, run, probes)
    : { summaryOf: run.summarise(probes) };
  const measurements = {
    ...(ledger && {
      efficiency: ledger.efficiency,
      power_in: ledger.input,
      power_out: wattsOf(ledger.outputs),
    }),
    ...Object.fromEntries(signals.map(({ name, take }, k) => [name, summaryOf(probes[k])[take]])),
  };
  return { measurements, warmer };
}

function runOnce(
  { job, compiled, diagnostics }: ReturnType<typeof jobOf>,
  readings?: Readings,
): Omit<Run, 'settings'> & Pick<Accounted, 'warmer'> {
  if (!compiled) {
    const simulation = simulate(job.circuit, { ...job.options, probes: [] });
    const { measurements, audit } = resultsOf(job, simulation);
    return { measurements, events: simulation.events, doubt: doubtOf(audit) };
  }
  const run = runUntilSettled({ compiled, job });
  const taken = readings && read({ compiled, job, diagnostics }, run, readings);
  const measurements = {
    ...taken?.measurements,
    ...resultsOf(job, run.measured).measurements,
  };
  const { events, to: stop, hasSettled: settled } = run;
  const doubt = doubtOf(run.simulation.audit());
  return { measurements, events, stop, settled, doubt, warmer: taken?.warmer };
}

/** Runs a circuit from power-up with some of its values changed, and a drawing until it has settled. */
export const runWork: Work<
  { subject: Subject; request: RunRequest; readings?: Readings; selfHeating?: boolean },
  readonly string[],
  Run
> = {
  name: 'run',
  start:
    ({ subject, request, readings, selfHeating }) =>
    (given) => {
      const set = [...(request.set ?? []), ...given];
      const settings = selfHeating
        ? [...given, ...selfHeatingOf(subject, { ...request, set })]
        : given;
      const attempt = (prepared: ReturnType<typeof jobOf>): ReturnType<typeof runOnce> =>
        withSharedMemory(() => runOnce(prepared, readings));
      const solve = (temperatures?: RunRequest['temperatures']): ReturnType<typeof runOnce> => {
        const asked = { ...request, temperatures };
        const prepared = jobOf(subject, asked, settings);
        const run = attempt(prepared);
        if (run.doubt === undefined || prepared.job.options.mode !== 'fast') return run;
        return attempt(jobOf(subject, { ...asked, mode: 'switching' }, settings));
      };
      const run = readings?.power ? untilHeatAgrees(solve) : solve(request.temperatures);
      const { measurements, events, stop, settled, doubt } = run;
      return { settings, measurements, events, stop, settled, doubt };
    },
};

const namesOf = ({ signals = [], power }: Readings): string[] => [
  ...(power ? ['efficiency', 'power_in', 'power_out'] : []),
  ...signals.map(({ name }) => name),
];

export const runOf = (
  tried: Attempt<Run>,
  settings: readonly string[],
  { measures }: Job,
  readings: Readings = {},
): Run =>
  tried.ok
    ? tried.value
    : {
        settings,
        measurements: Object.fromEntries(
          [...namesOf(readings), ...measures.map(({ name }) => name)].map((name) => [name, null]),
        ),
        events: [],
        error: tried.error,
      };

/** Warns of the runs that failed or were measured too soon, and of measurements that some could not take. */
export function gapsIn(runs: readonly Run[], { measures, options }: Job): Prepared['diagnostics'] {
  const failed = runs.filter(({ error }) => error !== undefined);
  const solved = runs.filter(({ error }) => error === undefined);
  const share = (count: number): string => `${count} of ${runs.length} runs`;
  const missing = Object.keys(solved[0]?.measurements ?? {}).flatMap((name) => {
    const count = solved.filter(({ measurements }) => measurements[name] === null).length;
    if (count === 0) return [];
    return remark('warning', 'not-measured', `"${name}" could not be measured in ${share(count)}.`);
  });
  // What a ready-made sweep reads waits for the circuit, but a measurement has its own times.
  const early = solved.filter(
    ({ settled = true, stop = 0 }) => !settled || (measures.length > 0 && stop > options.stop),
  );
  if (early.length > 0) {
    const message = `${share(early.length)} had not settled when they were measured. Run for longer, or look for a loop that oscillates.`;
    missing.push(remark('warning', 'not-settled', message));
  }
  const doubts = solved.flatMap(({ doubt }) => doubt ?? []);
  if (doubts.length > 0) {
    const message = `${share(doubts.length)} cannot be trusted. The first: ${doubts[0]}`;
    missing.push(remark('warning', 'not-to-be-trusted', message));
  }
  if (failed.length === 0) return missing;
  const message = `${share(failed.length)} failed. The first: ${failed[0].error}`;
  return [remark('warning', 'run-failed', message), ...missing];
}

const MOST_REPORTS = 100;

/** A report takes longer as it grows, so a long batch does not make one after every run. */
export const isWorthReporting = (done: number, total: number): boolean =>
  done % Math.ceil(total / MOST_REPORTS) === 0;
