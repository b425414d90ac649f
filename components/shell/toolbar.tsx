import { Menubar } from 'radix-ui';
import type { ReactNode } from 'react';
import { StorageStatus } from '@/components/features/files/storage/storage-status';
import { RunControls } from '@/components/features/results/run-controls';
import { menuEntries, MENUS } from '@/components/state/commands';
import { showDialog } from '@/components/state/dialogs';
import { useEditor } from '@/components/state/editor';
import { MENU_CLASS, MenuEntries } from '@/components/ui/menu';
import { CommandButton } from './command-button';
import { ProjectScope } from './project-scope';
import { commands } from './registry';
import { WorkspaceBar } from './workspace-bar';
import { useWorkspace } from './workspaces';

const commandsIn = (menu: string) => commands.filter((command) => command.menu === menu);

/** Mounted as its menu opens, so it knows which commands apply just then. */
function Entries({ menu }: { menu: string }): ReactNode {
  return <MenuEntries kind={Menubar} entries={menuEntries(commandsIn(menu))} />;
}

function ProjectTitle(): ReactNode {
  const title = useEditor((state) => state.doc.title);
  return (
    <button
      type="button"
      title={`${title} (click to edit)`}
      className="flex h-7 min-w-0 items-center gap-2 rounded-md px-2 hover:bg-hover"
      onClick={() => showDialog('title-block')}
    >
      <span className="truncate font-medium" data-testid="project-title">
        {title || 'Untitled'}
      </span>
    </button>
  );
}

export function Toolbar(): ReactNode {
  const workspace = useWorkspace();
  return (
    <header className="flex min-h-11 shrink-0 flex-wrap items-center gap-1 border-b bg-panel px-2.5 py-1">
      <h1 className="mr-1 flex items-center gap-2 text-sm font-semibold tracking-tight">
        <svg viewBox="0 0 24 24" className="size-6" aria-hidden>
          <rect width="24" height="24" rx="6" fill="#1c5fd4" />
          <path
            d="M7 8h10l-5 8zM7 16.5h10M12 3v5m0 8v5"
            fill="#ffd95e"
            stroke="#fff"
            strokeWidth="1.6"
            strokeLinejoin="round"
          />
        </svg>
        <span className="max-2xl:sr-only">Backlit</span>
      </h1>
      <Menubar.Root className="flex" aria-label="Main menu">
        {MENUS.filter((menu) => commandsIn(menu).length > 0).map((menu) => (
          <Menubar.Menu key={menu}>
            <Menubar.Trigger className="h-7 rounded-md px-1.5 select-none hover:bg-hover data-[state=open]:bg-hover">
              {menu}
            </Menubar.Trigger>
            <Menubar.Portal>
              <Menubar.Content
                className={MENU_CLASS}
                sideOffset={4}
                onCloseAutoFocus={(event) => event.preventDefault()}
              >
                <Entries menu={menu} />
              </Menubar.Content>
            </Menubar.Portal>
          </Menubar.Menu>
        ))}
      </Menubar.Root>
      <WorkspaceBar />
      <div className="flex min-w-0 grow basis-52 justify-center">
        <ProjectTitle />
        <StorageStatus />
      </div>
      <div className="ml-auto flex items-center gap-1">
        <ProjectScope name="The run’s controls">
          <RunControls />
        </ProjectScope>
        <div className="mx-1 h-5 w-px shrink-0 bg-line" />
        <CommandButton id="command-palette" />
        <CommandButton id="theme" />
        {/* The View menu has these too, so a narrow window gives their room to the title. */}
        <div key={workspace} className="contents max-[90rem]:hidden">
          <CommandButton id="fold-left" />
          <CommandButton id="fold-bottom" />
          <CommandButton id="fold-right" />
        </div>
      </div>
    </header>
  );
}
