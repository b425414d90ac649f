import {
  ChevronsUpDown,
  Command,
  Keyboard,
  Maximize,
  PanelBottom,
  PanelLeft,
  PanelRight,
  Search,
  SunMoon,
  ZoomIn,
  ZoomOut,
} from 'lucide-react';
import { zoomBy, zoomToFit } from '@/components/state/viewport';
import { hasDrawing } from '@/components/features/deck/read-deck';
import type { EditorCommand } from '@/components/state/editor/extensions';
import { enlargeResults, fold, showDialog } from '@/components/state/editor/store';
import { toggleTheme } from '@/components/shell/theme';
import { inSection } from './section';

const ZOOM_STEP = 1.4;

export const viewCommands: readonly EditorCommand[] = [
  ...inSection('View', 'zoom', [
    {
      id: 'zoom-fit',
      enabled: hasDrawing,
      title: 'Zoom to fit',
      keys: ['Home', 'F', 'Mod+0'],
      icon: Maximize,
      run: zoomToFit,
    },
    {
      id: 'zoom-in',
      enabled: hasDrawing,
      title: 'Zoom in',
      keys: ['+', '=', 'F1'],
      icon: ZoomIn,
      run: () => zoomBy(ZOOM_STEP),
    },
    {
      id: 'zoom-out',
      enabled: hasDrawing,
      title: 'Zoom out',
      keys: ['-', 'F2'],
      icon: ZoomOut,
      run: () => zoomBy(1 / ZOOM_STEP),
    },
    {
      id: 'find',
      enabled: hasDrawing,
      title: 'Find a part or net…',
      keys: ['Mod+F'],
      icon: Search,
      whileTyping: true,
      run: () => showDialog('find'),
    },
  ]),
  ...inSection('View', 'layout', [
    {
      id: 'fold-left',
      title: 'Fold or unfold the palette',
      keys: ['['],
      icon: PanelLeft,
      run: () => fold('left'),
    },
    {
      id: 'fold-bottom',
      title: 'Fold or unfold the results',
      keys: ['\\'],
      icon: PanelBottom,
      run: () => fold('bottom'),
    },
    {
      id: 'enlarge-results',
      title: 'Enlarge or restore the results',
      keys: ['Z'],
      icon: ChevronsUpDown,
      run: () => enlargeResults(),
    },
    {
      id: 'fold-right',
      title: 'Fold or unfold the inspector',
      keys: [']'],
      icon: PanelRight,
      run: () => fold('right'),
    },
    { id: 'theme', title: 'Switch between light and dark', icon: SunMoon, run: toggleTheme },
  ]),
  ...inSection('Help', 'help', [
    {
      id: 'command-palette',
      title: 'Command palette…',
      keys: ['Mod+K'],
      icon: Command,
      whileTyping: true,
      run: () => showDialog('commands'),
    },
    {
      id: 'shortcuts',
      title: 'Keyboard shortcuts',
      keys: ['?', 'Mod+F1'],
      icon: Keyboard,
      run: () => showDialog('shortcuts'),
    },
  ]),
];
