export const DECK_EXTENSIONS = ['.cir', '.net', '.sp'];

/** A project, as against a deck. It goes by the extension, or else by whether it starts as JSON does. */
export function isProjectFile(name: string, text: string): boolean {
  const endsIn = (extension: string): boolean => name.toLowerCase().endsWith(extension);
  if (endsIn('.json')) return true;
  return !DECK_EXTENSIONS.some(endsIn) && /^\s*\{/.test(text);
}
