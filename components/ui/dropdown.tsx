import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';
import { MENU_CLASS, MenuEntries, type MenuEntry } from './menu';

interface DropdownProps {
  /** It is called as the menu opens, so that the entries are up to date. */
  entries(): readonly MenuEntry[];
  /** The button that opens it. */
  children: ReactNode;
}

const Entries = ({ entries }: Pick<DropdownProps, 'entries'>): ReactNode => (
  <MenuEntries kind={DropdownMenu} entries={entries()} />
);

export function Dropdown({ entries, children }: DropdownProps): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{children}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className={MENU_CLASS}
          align="start"
          sideOffset={4}
          collisionPadding={8}
        >
          <Entries entries={entries} />
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
