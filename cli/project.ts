import { chipTypesOf, prepare, type Job, type Prepared, type RunRequest } from '../lib/analysis';
import { BAD_ARGUMENT, type Diagnostic } from '../lib/netlist';
import type { Schematic } from '../lib/schematic/document';
import { readProject } from '../lib/schematic/file';
import { ProjectError } from '../lib/schematic/project-error';
import { BAD_INPUT, Failure, NO_SOLUTION } from './failure';
import type { Input, Runnable } from './input';
import type { FileOptions } from './options';
import { printDiagnostics } from './print';

/** It may hold a deck in place of a drawing. */
export function readProjectFile({ path, bytes }: Input): Schematic {
  try {
    return readProject(bytes);
  } catch (error) {
    throw error instanceof ProjectError
      ? new Failure(BAD_INPUT, `${path}: ${error.message}`)
      : error;
  }
}

/** For what needs a drawing. */
export function openProject(input: Input): Schematic {
  const schematic = input.isProject ? readProjectFile(input) : undefined;
  if (schematic && schematic.deck === undefined) return schematic;
  throw new Failure(
    BAD_INPUT,
    `${input.path} is a SPICE deck, and this needs a project (.backlit.json).`,
  );
}

export const requestOf = ({
  set,
  fault,
  meas,
  probe,
  stop,
  mode,
  engine,
}: FileOptions): RunRequest => ({
  set,
  faults: fault,
  measurements: meas,
  probes: probe,
  stop,
  mode,
  engine: engine === 'auto' ? undefined : engine,
});

/** Ends a command whose errors have been printed. */
export const failureOf = (diagnostics: readonly Diagnostic[]): Failure =>
  new Failure(diagnostics.some(({ code }) => code === BAD_ARGUMENT) ? BAD_INPUT : NO_SOLUTION);

/** Prints the diagnostics, and throws a Failure if the project cannot be run. */
export function prepareOrFail(schematic: Schematic, options: FileOptions): Prepared & { job: Job } {
  const { job, ...prepared } = prepare(schematic, requestOf(options));
  printDiagnostics(prepared.diagnostics);
  if (job) return { ...prepared, job };
  throw failureOf(prepared.diagnostics);
}

export function runnableProject(schematic: Schematic, options: FileOptions): Runnable {
  const { job, compiled } = prepareOrFail(schematic, options);
  return { title: schematic.title, job, chipTypes: chipTypesOf(compiled.netlist) };
}
