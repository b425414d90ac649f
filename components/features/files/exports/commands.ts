import { Link, Printer } from 'lucide-react';
import { FORMATS, type FormatName } from '@/lib/formats/registry';
import { inSection, type EditorCommand } from '@/components/state/commands';
import { showDialog } from '@/components/state/dialogs';
import { hasDrawing } from '@/components/state/editor';
import { exportFormat, exportPng, exportSpice } from '@/components/state/project/exports';
import { finishedDoc } from '@/components/state/project/files';

const exportCommand = (
  id: string,
  title: string,
  run: () => void,
): Omit<EditorCommand, 'menu'> => ({
  id: `export-${id}`,
  title,
  submenu: 'Export',
  enabled: hasDrawing,
  run,
});

export const exportCommands: readonly EditorCommand[] = inSection('File', 'export', [
  {
    id: 'share',
    title: 'Share a link…',
    icon: Link,
    run() {
      finishedDoc();
      showDialog('share');
    },
  },
  ...Object.entries(FORMATS).map(([format, { title }]) =>
    exportCommand(format, title, () => exportFormat(format as FormatName)),
  ),
  exportCommand('png', 'Drawing as PNG', exportPng),
  exportCommand('spice', 'SPICE deck', exportSpice),
  {
    id: 'print',
    title: 'Print…',
    keys: ['Mod+P'],
    nativeKeys: true,
    icon: Printer,
    run: () => window.print(),
  },
]);
