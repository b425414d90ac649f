import { deckOf } from '../../lib/analysis/deck';
import { BAD_INPUT, Failure } from '../failure';
import { compilerFor, type Input } from '../input';
import type { FileOptions } from '../options';

export async function exportSpice(input: Input, options: FileOptions): Promise<string> {
  const { title, job, chipTypes } = (await compilerFor(input))(options);
  if (!job) throw new Failure(BAD_INPUT, 'The deck has no .tran. Give --stop.');
  return deckOf(job, title, chipTypes);
}
