// Generated converters on both engines, beside ngspice. The arguments are the first seed and how
// many seeds. ngspice's answers are kept in the temporary folder, so a second run is much quicker.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { EngineName } from '../lib/solver';
import {
  backlitAnswer,
  converterFor,
  differenceOf,
  ngspiceAnswer,
  tightNgspiceAnswer,
  type Answer,
  type Converter,
  type Readings,
} from '../lib/solver/testing/converters';
import { rounded } from './support/processes';

const TOLERANCE = 0.02;
/** Newton's engine follows ringing that nothing damps, which can take it minutes. */
const NEWTON_SECONDS = 8;
const KEPT_ANSWERS = join(tmpdir(), 'backlit-ngspice-answers');

/** Null where ngspice has no steady answer. */
function referenceFor(converter: Converter): Readings | null {
  const file = join(KEPT_ANSWERS, createHash('sha256').update(converter.deck(1)).digest('hex'));
  if (!existsSync(file)) writeFileSync(file, JSON.stringify(ngspiceAnswer(converter) ?? null));
  return JSON.parse(readFileSync(file, 'utf8')) as Readings | null;
}

/** A run that is refused has no readings, so all its differences are NaN. */
function answerOf(converter: Converter, engine?: EngineName): Answer | undefined {
  try {
    return backlitAnswer(converter, { engine }, engine ? NEWTON_SECONDS : Infinity);
  } catch (error) {
    console.error(`Seed ${converter.seed}, ${engine ?? 'default'}: ${String(error)}`);
    return { readings: {}, energyError: NaN };
  }
}

interface Trial {
  readonly topology: string;
  /** The differences from ngspice, and between the engines. They are undefined where Newton's engine ran out of time. */
  readonly differences: Readonly<Record<'default' | 'newton' | 'between', number | undefined>>;
  readonly energyErrors: Readonly<Record<'default' | 'newton', number>>;
}

function trialOf(converter: Converter, first: Readings): Trial {
  const [usual, newton] = [answerOf(converter), answerOf(converter, 'newton')];
  const isDisputed = [usual, newton].some(
    (answer) => answer && differenceOf(converter, answer.readings, first) > TOLERANCE,
  );
  const reference = (isDisputed && tightNgspiceAnswer(converter)) || first;
  const differences = {
    default: usual && differenceOf(converter, usual.readings, reference),
    newton: newton && differenceOf(converter, newton.readings, reference),
    between: usual && newton && differenceOf(converter, usual.readings, newton.readings),
  };
  const energyErrors = { default: usual?.energyError ?? 0, newton: newton?.energyError ?? 0 };
  const { seed, topology, extras } = converter;
  console.error(JSON.stringify({ seed, topology, differences, energyErrors, isDisputed, extras }));
  return { topology, differences, energyErrors };
}

function summaryOf(trials: readonly Trial[]): Record<string, string> {
  const columns = (['default', 'newton', 'between'] as const).map((key) => {
    const differences = trials.flatMap((trial) => trial.differences[key] ?? []);
    const agreeing = differences.filter((difference) => difference <= TOLERANCE).length;
    if (agreeing < differences.length) process.exitCode = 1;
    const worst = rounded(100 * Math.max(...differences));
    return [key, `${agreeing} of ${differences.length}, worst ${worst} %`] as const;
  });
  const errors = (['default', 'newton'] as const).map((key) => {
    const worst = Math.max(...trials.map((trial) => trial.energyErrors[key]));
    return [`energy error, ${key}`, `${rounded(100 * worst)} %`] as const;
  });
  return Object.fromEntries([...columns, ...errors]);
}

const [first = 0, count = 680] = process.argv.slice(2).map(Number);
mkdirSync(KEPT_ANSWERS, { recursive: true });
const trials = Array.from({ length: count }, (_, k) => converterFor(first + k)).flatMap((each) => {
  const reference = referenceFor(each);
  return reference ? [trialOf(each, reference)] : [];
});
const topologies = [...new Set(trials.map(({ topology }) => topology))];
const rows = topologies.map((name) => [
  name,
  summaryOf(trials.filter(({ topology }) => topology === name)),
]);
console.table({ ...Object.fromEntries(rows), all: summaryOf(trials) });
