import { ChevronRight, type LucideIcon } from 'lucide-react';
import type { ContextMenu, DropdownMenu, Menubar } from 'radix-ui';
import type { ReactNode } from 'react';
import { keysText } from './keys';

export interface MenuItem {
  readonly title: string;
  readonly keys?: string;
  readonly icon?: LucideIcon;
  readonly disabled?: boolean;
  readonly items?: readonly MenuEntry[];
  run?(): void;
}

export type MenuEntry = MenuItem | 'separator';

export const MENU_CLASS =
  'z-50 max-h-[85vh] min-w-52 overflow-y-auto rounded-lg border bg-raised p-1 shadow-lg outline-none';

const ITEM_CLASS =
  'flex h-7 cursor-default items-center gap-2 rounded-md px-2 outline-none select-none data-disabled:opacity-45 data-highlighted:bg-accent-soft data-[state=open]:bg-hover';

interface MenuEntriesProps {
  /** The Radix menu that holds them. */
  kind: typeof ContextMenu | typeof DropdownMenu | typeof Menubar;
  entries: readonly MenuEntry[];
}

export function MenuEntries({ kind: Menu, entries }: MenuEntriesProps): ReactNode {
  return entries.map((entry, index) => {
    if (entry === 'separator') {
      const isBetweenItems =
        index > 0 && index < entries.length - 1 && entries[index + 1] !== 'separator';
      return isBetweenItems && <Menu.Separator key={index} className="my-1 h-px bg-line" />;
    }
    const { title, icon: Icon, keys, items, disabled } = entry;
    const name = (
      <>
        <span className="w-4 text-muted">{Icon && <Icon size={14} aria-hidden />}</span>
        <span className="grow pr-4">{title}</span>
      </>
    );
    return items ? (
      <Menu.Sub key={index}>
        <Menu.SubTrigger className={ITEM_CLASS} disabled={disabled}>
          {name}
          <ChevronRight size={14} className="text-muted" aria-hidden />
        </Menu.SubTrigger>
        <Menu.Portal>
          <Menu.SubContent className={MENU_CLASS} sideOffset={4} alignOffset={-5}>
            <MenuEntries kind={Menu} entries={items} />
          </Menu.SubContent>
        </Menu.Portal>
      </Menu.Sub>
    ) : (
      <Menu.Item
        key={index}
        className={ITEM_CLASS}
        disabled={disabled}
        onSelect={() => entry.run?.()}
      >
        {name}
        {keys && (
          <span className="text-xs text-muted" aria-hidden>
            {keysText(keys)}
          </span>
        )}
      </Menu.Item>
    );
  });
}
