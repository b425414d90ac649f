import { InvalidArgumentError } from 'commander';
import { DEFAULT_POINTS } from '../../lib/analysis/loop';
import { DEFAULT_FROM, DEFAULT_TO, MOST_POINTS, runLoop } from '../../lib/analysis/loop/run';
import type { LoopReport, LoopRunRequest } from '../../lib/analysis/loop/run';
import { loopTable, marginTable } from '../../lib/formats/sign-off/loop';
import { parseValue } from '../../lib/units';
import { batchCommand, runBatch, showTable, type BatchOptions } from '../shared/batch';
import { openInput, subjectForWorkers } from '../shared/input';
import { readWholeNumber, requestOf } from '../shared/options';

type LoopOptions = BatchOptions &
  Pick<LoopRunRequest, 'at' | 'from' | 'to' | 'points' | 'amplitude'>;

const readPositive = (unit: string) => (text: string) => {
  const read = parseValue(text, unit);
  if (!read.ok) throw new InvalidArgumentError(read.message);
  if (read.value <= 0) throw new InvalidArgumentError('It must be above 0.');
  return read.value;
};

function loop(path: string, options: LoopOptions): Promise<void> {
  const subject = subjectForWorkers(openInput(path), options);
  const { at, from, to, points, amplitude } = options;
  const request = { ...requestOf(options), at, from, to, points, amplitude };
  return runBatch<LoopReport>(options, {
    title: 'Loop gain',
    run: (runner, progress) => runLoop(subject, request, runner, progress),
    table: loopTable,
    print: (report) => [loopTable(report), marginTable(report)].forEach(showTable),
  });
}

export const command = batchCommand('loop', 'loop gain, injected at a loop probe or a 0 V source')
  .option('--at <ref>', 'where to inject (default: the only loop probe)')
  .option('--from <hz>', 'the lowest frequency', readPositive('Hz'), DEFAULT_FROM)
  .option('--to <hz>', 'the highest frequency', readPositive('Hz'), DEFAULT_TO)
  .option(
    '--points <count>',
    'how many frequencies',
    readWholeNumber(1, MOST_POINTS),
    DEFAULT_POINTS,
  )
  .option('--amplitude <volts>', "the sine's peak (default: the probe's, or 5m)", readPositive('V'))
  .action(loop);
