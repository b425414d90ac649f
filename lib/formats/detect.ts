export const DECK_EXTENSIONS = ['.cir', '.net', '.sp'];

/** A project, as against a deck. It goes by the extension, or else by whether it starts as JSON does. */
export function isProjectFile(name: string, bytes: Uint8Array): boolean {
  const endsIn = (extension: string): boolean => name.toLowerCase().endsWith(extension);
  if (endsIn('.json')) return true;
  const first = bytes.find((byte) => byte > 0x20 && byte < 0x7f);
  return !DECK_EXTENSIONS.some(endsIn) && first === '{'.charCodeAt(0);
}
