import type { Schematic } from '../schematic/document';
import { simulate, type RunEvent } from '../solver';
import type { Attempt, Work } from './batch';
import { deckDiagnostic, prepareDeck } from './deck';
import { prepare, type Job, type Prepared, type RunRequest } from './prepare';
import { Refused, remark } from './refusal';
import { resultsOf } from './results';

/** A drawing, or a deck with the files that it includes. */
export type Subject =
  | { readonly schematic: Schematic }
  | { readonly deck: Uint8Array | string; readonly files: ReadonlyMap<string, Uint8Array> };

/** One run of a batch. */
export interface Run {
  /** As `--set` takes them: with these, `sim` repeats the run. */
  readonly settings: readonly string[];
  /** All null if the run failed. */
  readonly measurements: Readonly<Record<string, number | null>>;
  readonly events: readonly RunEvent[];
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

/** Throws Refused. */
export function jobOf(
  subject: Subject,
  request: RunRequest,
  settings: readonly string[] = [],
): Pick<Prepared, 'diagnostics'> & { job: Job } {
  const changed = { ...request, set: [...(request.set ?? []), ...settings] };
  if ('schematic' in subject) return prepareOrRefuse(subject.schematic, changed);
  const { deck, job, ...read } = prepareDeck(subject.deck, changed, (path) =>
    subject.files.get(path),
  );
  const diagnostics = read.diagnostics.map(deckDiagnostic);
  if (job) return { job, diagnostics };
  const noRun = remark('error', 'no-run', 'The deck has no .tran. Add one, or give an end time.');
  throw new Refused(deck ? [noRun] : diagnostics);
}

/** Runs a circuit from power-up with some of its values changed. */
export const runWork: Work<{ subject: Subject; request: RunRequest }, readonly string[], Run> = {
  name: 'run',
  start:
    ({ subject, request }) =>
    (settings) => {
      const { job } = jobOf(subject, request, settings);
      const simulation = simulate(job.circuit, { ...job.options, probes: [] });
      const { measurements } = resultsOf(job, simulation);
      return { settings, measurements, events: simulation.events };
    },
};

export const runOf = (tried: Attempt<Run>, settings: readonly string[], { measures }: Job): Run =>
  tried.ok
    ? tried.value
    : {
        settings,
        measurements: Object.fromEntries(measures.map(({ name }) => [name, null])),
        events: [],
        error: tried.error,
      };

/** Warns of the runs that failed, and of each measurement that some of the others could not take. */
export function gapsIn(runs: readonly Run[]): Prepared['diagnostics'] {
  const failed = runs.filter(({ error }) => error !== undefined);
  const solved = runs.filter(({ error }) => error === undefined);
  const share = (count: number): string => `${count} of ${runs.length} runs`;
  const missing = Object.keys(solved[0]?.measurements ?? {}).flatMap((name) => {
    const count = solved.filter(({ measurements }) => measurements[name] === null).length;
    if (count === 0) return [];
    return remark('warning', 'not-measured', `"${name}" could not be measured in ${share(count)}.`);
  });
  if (failed.length === 0) return missing;
  const message = `${share(failed.length)} failed. The first: ${failed[0].error}`;
  return [remark('warning', 'run-failed', message), ...missing];
}

const MOST_REPORTS = 100;

/** A report takes longer as it grows, so a long batch does not make one after every run. */
export const isWorthReporting = (done: number, total: number): boolean =>
  done % Math.ceil(total / MOST_REPORTS) === 0;
