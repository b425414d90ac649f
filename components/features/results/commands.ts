import {
  Activity,
  Columns2,
  Crosshair,
  Maximize2,
  Pin,
  Play,
  Ruler,
  Square,
  Zap,
} from 'lucide-react';
import { inSection, type EditorCommand } from '@/components/state/commands';
import { hasDrawing } from '@/components/state/editor';
import { showPanel, type PanelId } from '@/components/state/layout';
import { toggleProbeTool } from '@/components/state/run/probes';
import { forgetGhost, results, session, setView, togglePinned } from '@/components/state/run/store';
import { visitNeighbour } from './events/events-panel';
import { exportPicture, exportTable, toggleSecondCursor, zoomScope } from './scope/actions';
import { chooseCapture } from './scope/load-capture';
import { togglePlaying } from './timeline/playback';

const hasRun = (): boolean => results().run !== undefined;

/** Waits for the panel to be shown, and for the menu that ran the command to let go of the focus. */
const typeIn = (panel: PanelId, field: string) => (): void => {
  showPanel(panel);
  setTimeout(() => document.getElementById(field)?.focus(), 50);
};

export const simulateCommands: readonly EditorCommand[] = [
  ...inSection('Simulate', 'run', [
    {
      id: 'run',
      title: 'Run',
      keys: ['F5', 'Mod+Enter'],
      icon: Play,
      whileTyping: true,
      run: () => session.start(),
    },
    {
      id: 'stop',
      title: 'Stop the run',
      keys: ['Shift+F5'],
      icon: Square,
      whileTyping: true,
      run: () => session.stop(),
    },
  ]),
  ...inSection('Simulate', 'add', [
    {
      id: 'tool-probe',
      enabled: hasDrawing,
      title: 'Probe on the drawing',
      keys: ['P'],
      icon: Crosshair,
      run: toggleProbeTool,
    },
    {
      id: 'add-signal',
      title: 'Probe a signal by name…',
      keys: ['Shift+P'],
      icon: Activity,
      run: typeIn('scope', 'add-signal'),
    },
    {
      id: 'add-fault',
      enabled: hasDrawing,
      title: 'Add a fault or a step…',
      icon: Zap,
      run: typeIn('faults', 'add-fault'),
    },
    {
      id: 'add-measurement',
      enabled: hasDrawing,
      title: 'Add a measurement…',
      icon: Ruler,
      run: typeIn('measurements', 'add-measurement'),
    },
  ]),
  ...inSection('Simulate', 'time', [
    {
      id: 'play',
      title: 'Play or pause the timeline',
      keys: ['K'],
      enabled: hasRun,
      run: togglePlaying,
    },
    {
      id: 'previous-event',
      title: 'Go to the event before',
      keys: [','],
      enabled: hasRun,
      run: () => visitNeighbour(-1),
    },
    {
      id: 'next-event',
      title: 'Go to the next event',
      keys: ['.'],
      enabled: hasRun,
      run: () => visitNeighbour(1),
    },
  ]),
  ...inSection('Simulate', 'scope', [
    { id: 'scope-in', title: 'Zoom the scope in', keys: ['>'], run: () => zoomScope(1 / 2) },
    { id: 'scope-out', title: 'Zoom the scope out', keys: ['<'], run: () => zoomScope(2) },
    { id: 'scope-whole', title: 'Show the whole run', icon: Maximize2, run: () => setView() },
    {
      id: 'second-cursor',
      title: 'Show or hide the second cursor',
      keys: ['B'],
      icon: Columns2,
      run: toggleSecondCursor,
    },
    { id: 'pin-run', title: 'Pin or unpin the run', icon: Pin, run: togglePinned },
    { id: 'forget-ghost', title: 'Clear the ghost of the last run', run: forgetGhost },
  ]),
  ...inSection('Simulate', 'files', [
    { id: 'capture', title: 'Overlay a bench capture…', run: () => chooseCapture() },
    { id: 'scope-csv', title: 'Export the curves as CSV', enabled: hasRun, run: exportTable },
    { id: 'scope-png', title: 'Export the scope as PNG', enabled: hasRun, run: exportPicture },
  ]),
];
