import { ProjectError } from '../schematic/project-error';
import { kicadRefusal } from '../spice/read/kicad';

export const DECK_EXTENSIONS = ['.cir', '.net', '.sp'];

/**
 * A project, as against a deck. It goes by the extension, or else by whether it starts as JSON does.
 * A file of KiCad's is neither, though its netlists end in .net too, and throws a ProjectError.
 */
export function isProjectFile(name: string, text: string): boolean {
  const refusal = kicadRefusal(text);
  if (refusal) throw new ProjectError(refusal);
  const endsIn = (extension: string): boolean => name.toLowerCase().endsWith(extension);
  if (endsIn('.json')) return true;
  return !DECK_EXTENSIONS.some(endsIn) && /^\s*\{/.test(text);
}
