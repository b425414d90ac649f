import { deckOf } from '../../lib/analysis/deck';
import { BAD_INPUT, Failure } from '../shared/failure';
import { prepareOrFail, type Input } from '../shared/input';
import type { FileOptions } from '../shared/options';

export function exportSpice(input: Input, options: FileOptions): string {
  const { title, job, chipTypes } = prepareOrFail(input, options);
  if (!job) throw new Failure(BAD_INPUT, 'The deck has no .tran. Give --stop.');
  return deckOf(job, title, chipTypes);
}
