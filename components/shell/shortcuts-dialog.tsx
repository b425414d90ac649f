import type { ReactNode } from 'react';
import { MENUS } from '@/components/state/commands';
import type { DialogProps } from '@/components/state/dialogs';
import { Dialog } from '@/components/ui/dialog';
import { Keys } from '@/components/ui/keys';
import { commands } from './registry';

type Row = readonly [title: string, keys: readonly string[]];

const ON_THE_SHEET: readonly Row[] = [
  ['Zoom', ['Wheel', 'Pinch']],
  ['Pan', ['Middle drag', 'Space+drag']],
  ['Pan on a trackpad', ['Two fingers']],
  ['Add to the selection', ['Shift+click']],
  ['Edit a value or a note', ['Double click']],
  ['Move the selection or the cursor', ['Arrows']],
  ['Click at the cursor', ['Enter']],
  ['Open the context menu', ['Shift+F10']],
];

function Section({ title, rows }: { title: string; rows: readonly Row[] }): ReactNode {
  return (
    <section className="mb-4 break-inside-avoid">
      <h3 className="mb-1 border-b pb-1 text-xs font-semibold text-muted">{title}</h3>
      <dl>
        {rows.map(([name, keys]) => (
          <div key={name} className="flex items-center justify-between gap-3 py-0.5">
            <dt>{name}</dt>
            <dd className="flex gap-1">
              {keys.slice(0, 2).map((key) => (
                <Keys key={key} keys={key} />
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

export function ShortcutsDialog({ onClose }: DialogProps<'shortcuts'>): ReactNode {
  const rowsOf = (name: string): Row[] =>
    commands.flatMap(({ menu, title, keys }) =>
      menu === name && keys?.length ? [[title.replace('…', ''), keys] as const] : [],
    );
  return (
    <Dialog title="Keyboard shortcuts" width="w-6xl" onClose={onClose}>
      <div
        className="columns-2xs gap-8 outline-none"
        tabIndex={0}
        role="group"
        aria-label="Shortcuts"
      >
        <Section title="On the sheet" rows={ON_THE_SHEET} />
        {MENUS.filter((menu) => rowsOf(menu).length > 0).map((menu) => (
          <Section key={menu} title={menu} rows={rowsOf(menu)} />
        ))}
      </div>
      {/* The address is relative, because the app may be served under any path. */}
      <a href="THIRD-PARTY-NOTICES.txt" target="_blank" className="text-xs text-accent underline">
        Third-party notices
      </a>
    </Dialog>
  );
}
