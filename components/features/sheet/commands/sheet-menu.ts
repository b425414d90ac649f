import type { Hit } from '@/lib/schematic/sheet-contents';
import { isEnabled, menuEntries } from '@/components/state/commands';
import type { MenuEntry } from '@/components/ui/menu';
import { drawingCommands } from '.';
import { flagPin } from '../gestures/pointer';

const ON_EMPTY = [
  'paste',
  'add-part',
  'add-ground',
  'add-label',
  'tool-wire',
  'tool-note',
  'select-all',
  'zoom-fit',
];
const ON_ANYTHING = ['cut', 'copy', 'duplicate', 'delete', 'move'];
const ON_PART = ['rotate', 'mirror-x', 'mirror-y', 'swap-ends', 'properties', 'value'];

function idsFor(hit: Hit | undefined): string[] {
  if (!hit) return ON_EMPTY;
  if (hit.kind === 'pin' || hit.kind === 'part') return [...ON_ANYTHING, ...ON_PART];
  return hit.kind === 'note' || hit.kind === 'title-block'
    ? [...ON_ANYTHING, 'properties']
    : ON_ANYTHING;
}

/** The drawing commands in the sheet's context menu. */
export function sheetMenu(hit: Hit | undefined): MenuEntry[] {
  const ids = idsFor(hit);
  const commands = drawingCommands.filter(
    (command) => (ids.includes(command.id) || command.submenu === 'Align') && isEnabled(command),
  );
  const flag: MenuEntry[] =
    hit?.kind === 'pin'
      ? [
          { title: 'Mark or unmark as not connected', keys: 'Q', run: () => flagPin(hit) },
          'separator',
        ]
      : [];
  return [...flag, ...menuEntries(commands).slice(0, -1)];
}
