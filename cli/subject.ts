import type { Subject } from '../lib/analysis/runs';
import { deckSubject } from './deck';
import { openInput } from './input';
import type { FileOptions } from './options';
import { readProjectFile } from './project';

export function subjectOf(path: string, options: FileOptions): Subject {
  const input = openInput(path);
  if (!input.isProject) return deckSubject(input, options);
  const schematic = readProjectFile(input);
  if (schematic.deck === undefined) return { schematic };
  return deckSubject({ ...input, bytes: Buffer.from(schematic.deck) }, options);
}
