import { ContextMenu } from 'radix-ui';
import { useState, type MouseEvent, type ReactNode } from 'react';
import { includes, selectionAt, type Selection } from '@/lib/editor/selection';
import type { Hit } from '@/lib/schematic/sheet-contents';
import type { ContextItems } from '@/components/state/commands';
import { select, useEditor } from '@/components/state/editor';
import { focusSheet, toSheet } from '@/components/state/viewport';
import { MENU_CLASS, MenuEntries, type MenuEntry } from '@/components/ui/menu';
import { endGesture, useGesture } from '../gestures/gesture';
import { hitAt } from '../gestures/pointer';

function firstOf({ parts, wires }: Selection): Hit | undefined {
  if (parts.length > 0) return { kind: 'part', id: parts[0] };
  return wires.length > 0 ? { kind: 'wire', id: wires[0], segment: 0 } : undefined;
}

interface SheetContextMenuProps {
  menuItems: readonly ContextItems[];
  children: ReactNode;
}

/** The menu for what was right-clicked, or, from the keyboard, for what is selected. */
export function SheetContextMenu({ menuItems, children }: SheetContextMenuProps): ReactNode {
  const [entries, setEntries] = useState<readonly MenuEntry[]>([]);

  const prepare = (event: MouseEvent): void => {
    if (useGesture.getState().gesture && !event.ctrlKey) {
      event.preventDefault();
      return endGesture();
    }
    // On a Mac, a click with Ctrl has begun a gesture and also asks for this menu.
    endGesture();
    const { selection, hover, doc } = useEditor.getState();
    const byMouse = event.button === 2 || event.ctrlKey;
    const found = byMouse ? hitAt(toSheet(event)) : (firstOf(selection) ?? hover);
    const hit: Hit | undefined = found?.kind === 'label' ? { kind: 'part', id: found.id } : found;
    if (!hit || !includes(selection, selectionAt(hit))) select(selectionAt(hit));
    const groups = menuItems.map((items) => items(hit, doc));
    setEntries(
      groups
        .filter((group) => group.length > 0)
        .flatMap((group) => [...group, 'separator' as const]),
    );
  };

  return (
    <ContextMenu.Root modal={false}>
      <ContextMenu.Trigger asChild onContextMenu={prepare}>
        {children}
      </ContextMenu.Trigger>
      <ContextMenu.Portal>
        <ContextMenu.Content
          className={MENU_CLASS}
          collisionPadding={8}
          onCloseAutoFocus={(event) => {
            event.preventDefault();
            if (document.activeElement === document.body) focusSheet();
          }}
        >
          <MenuEntries kind={ContextMenu} entries={entries} />
        </ContextMenu.Content>
      </ContextMenu.Portal>
    </ContextMenu.Root>
  );
}
