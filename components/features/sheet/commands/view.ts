import { Maximize, Search, ZoomIn, ZoomOut } from 'lucide-react';
import { inSection, type EditorCommand } from '@/components/state/commands';
import { showDialog } from '@/components/state/dialogs';
import { hasDrawing } from '@/components/state/editor';
import { zoomBy, zoomToFit } from '@/components/state/viewport';

const ZOOM_STEP = 1.4;

export const viewCommands: readonly EditorCommand[] = inSection('View', 'zoom', [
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
]);
