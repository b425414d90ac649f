import { isEnabled } from '@/components/state/commands';
import { focusSheet } from '@/components/state/viewport';
import { focusIsIn, isTyping } from '@/components/ui/focus';
import { commands } from './registry';

/** The key as commands spell it. */
function spell(event: KeyboardEvent): string {
  // With Alt, or on a keyboard of another script, the character is not the one on a Latin key.
  const byPlace = event.altKey || /^(?![a-z])\p{L}$/iu.test(event.key);
  const key = (byPlace && /^(?:Key|Digit)(.)$/.exec(event.code)?.[1]) || event.key;
  // Whether a sign such as "?" needs Shift depends on the keyboard.
  const shift = event.shiftKey && (key.length > 1 || /[a-z ]/i.test(key));
  return [
    ...(event.ctrlKey || event.metaKey ? ['Mod'] : []),
    ...(event.altKey ? ['Alt'] : []),
    ...(shift ? ['Shift'] : []),
    key.length === 1 ? key.toUpperCase() : key,
  ].join('+');
}

export function runShortcut(event: KeyboardEvent): void {
  // A browser's autofill sends a key event that has no key.
  if (event.defaultPrevented || event.isComposing || !event.key) return;
  if (focusIsIn('[role=dialog], [role=menu]')) return;
  const keys = spell(event);
  const leftField =
    event.target instanceof HTMLInputElement && document.activeElement === document.body;
  if (keys === 'Escape' && leftField) return focusSheet();
  const command = commands.find(
    (known) => known.keys?.includes(keys) && !known.nativeKeys && isEnabled(known),
  );
  const worksHere =
    command?.whileTyping === 'once committed'
      ? focusIsIn('[data-committed]')
      : command?.whileTyping;
  if (!command || (isTyping() && !worksHere)) return;
  event.preventDefault();
  command.run();
}
