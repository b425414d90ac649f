import {
  ChevronsUpDown,
  Command,
  Keyboard,
  PanelBottom,
  PanelLeft,
  PanelRight,
  SunMoon,
} from 'lucide-react';
import { inSection, type EditorCommand } from '@/components/state/commands';
import { showDialog } from '@/components/state/dialogs';
import { enlargeResults, fold } from '@/components/state/layout';
import { toggleTheme } from './theme';
import { isInDraw } from './workspaces';

export const windowCommands: readonly EditorCommand[] = [
  ...inSection('View', 'layout', [
    {
      id: 'fold-left',
      title: 'Fold or unfold the palette',
      keys: ['['],
      icon: PanelLeft,
      enabled: isInDraw,
      run: () => fold('left'),
    },
    {
      id: 'fold-bottom',
      title: 'Fold or unfold the results',
      keys: ['\\'],
      icon: PanelBottom,
      enabled: isInDraw,
      run: () => fold('bottom'),
    },
    {
      id: 'enlarge-results',
      title: 'Enlarge or restore the results',
      keys: ['Z'],
      icon: ChevronsUpDown,
      enabled: isInDraw,
      run: () => enlargeResults(),
    },
    {
      id: 'fold-right',
      title: 'Fold or unfold the inspector',
      keys: [']'],
      icon: PanelRight,
      enabled: isInDraw,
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
