import {
  ArrowLeftRight,
  ClipboardPaste,
  Copy,
  CopyPlus,
  FlipHorizontal2,
  FlipVertical2,
  Move,
  Pencil,
  Redo2,
  RotateCcw,
  RotateCw,
  Scissors,
  Trash2,
  Undo2,
} from 'lucide-react';
import { align, pivotOf, resetLabels, turn, TURNS, type Alignment } from '@/lib/editor/arrange';
import { remove } from '@/lib/editor/remove';
import { everything } from '@/lib/editor/selection';
import { hasTwoEnds, swapEnds } from '@/lib/editor/two-ends';
import { inSection, type EditorCommand } from '@/components/state/commands';
import { showDialog } from '@/components/state/dialogs';
import {
  redo,
  run,
  select,
  setTool,
  undo,
  useEditor,
  type EditorState,
} from '@/components/state/editor';
import { declineOffer, useOffer } from '../canvas/application-offer';
import { carrySelection } from '../gestures/carry';
import { editNote, editRef, editValue, focusInspector } from '../gestures/fields';
import { endGesture, startGesture, useGesture } from '../gestures/gesture';
import { copy, duplicate, paste } from './clipboard';
import { pickTool } from './place';
import { hasTarget, takeTarget, targetOf } from './target';

const underWay = () => useGesture.getState().gesture;

const canTurn = (state: EditorState): boolean => hasTarget(state) || underWay()?.turn !== undefined;
const hasPart = (state: EditorState): boolean => targetOf(state).parts.length > 0;

const turning = (how: keyof typeof TURNS) => ({
  enabled: canTurn,
  run: (): void =>
    underWay() ? underWay()?.turn?.(TURNS[how]) : run(turn(takeTarget(), TURNS[how])),
});

function pickUpTarget(): void {
  const target = takeTarget();
  pickTool('select');
  const grip = useGesture.getState().pointer ?? pivotOf(useEditor.getState().doc, target);
  useGesture.setState({ pointer: grip });
  startGesture(carrySelection(target, grip), grip);
}

function editTarget(): void {
  const { parts, notes, titleBlock } = takeTarget();
  if (parts.length > 0) focusInspector();
  else if (notes.length > 0) editNote(notes[0]);
  else if (titleBlock) showDialog('title-block');
}

/** Each press of Esc leaves one thing. */
function cancel(): void {
  if (underWay()) {
    endGesture();
  } else if (useOffer.getState().offer) declineOffer();
  else if (useEditor.getState().tool !== 'select') {
    endGesture();
    setTool('select');
  } else select({});
}

const ALIGNMENTS: Record<Alignment, string> = {
  left: 'Align left edges',
  centre: 'Align in a column',
  right: 'Align right edges',
  top: 'Align top edges',
  middle: 'Align in a row',
  bottom: 'Align bottom edges',
};

export const editCommands: readonly EditorCommand[] = [
  ...inSection('Edit', 'history', [
    {
      id: 'undo',
      title: 'Undo',
      keys: ['Mod+Z'],
      whileTyping: 'once committed',
      icon: Undo2,
      enabled: ({ past }) => past.length > 0,
      run: () => (underWay() ? endGesture() : undo()),
    },
    {
      id: 'redo',
      title: 'Redo',
      keys: ['Mod+Y', 'Mod+Shift+Z'],
      whileTyping: 'once committed',
      icon: Redo2,
      enabled: ({ future }) => future.length > 0,
      run: redo,
    },
  ]),
  ...inSection('Edit', 'clipboard', [
    {
      id: 'cut',
      title: 'Cut',
      keys: ['Mod+X'],
      nativeKeys: true,
      icon: Scissors,
      enabled: hasTarget,
      run: () => copy(true),
    },
    {
      id: 'copy',
      title: 'Copy',
      keys: ['Mod+C'],
      nativeKeys: true,
      icon: Copy,
      enabled: hasTarget,
      run: () => copy(false),
    },
    {
      id: 'paste',
      title: 'Paste',
      keys: ['Mod+V'],
      nativeKeys: true,
      icon: ClipboardPaste,
      run: paste,
    },
    {
      id: 'duplicate',
      title: 'Duplicate',
      keys: ['Mod+D'],
      icon: CopyPlus,
      enabled: hasTarget,
      run: duplicate,
    },
    {
      id: 'delete',
      title: 'Delete',
      keys: ['Delete', 'Backspace'],
      icon: Trash2,
      enabled: (state) => hasTarget(state) || underWay() !== undefined,
      run: () => (underWay() ? (underWay()?.back ?? endGesture)() : run(remove(takeTarget()))),
    },
  ]),
  ...inSection('Edit', 'arrange', [
    {
      id: 'move',
      title: 'Move',
      keys: ['M', 'G'],
      icon: Move,
      enabled: hasTarget,
      run: pickUpTarget,
    },
    { id: 'rotate', title: 'Rotate', keys: ['R'], icon: RotateCcw, ...turning('anticlockwise') },
    {
      id: 'rotate-back',
      title: 'Rotate clockwise',
      keys: ['Shift+R'],
      icon: RotateCw,
      ...turning('clockwise'),
    },
    {
      id: 'mirror-x',
      title: 'Mirror left for right',
      keys: ['X'],
      icon: FlipHorizontal2,
      ...turning('left-for-right'),
    },
    {
      id: 'mirror-y',
      title: 'Mirror top for bottom',
      keys: ['Y'],
      icon: FlipVertical2,
      ...turning('top-for-bottom'),
    },
    {
      id: 'swap-ends',
      title: 'Turn round, swapping its ends',
      keys: ['Alt+S'],
      icon: ArrowLeftRight,
      enabled: (state) => targetOf(state).parts.some((id) => hasTwoEnds(state.doc, id)),
      run: () => run(swapEnds(takeTarget().parts)),
    },
    ...Object.entries(ALIGNMENTS).map(([alignment, title]) => ({
      id: `align-${alignment}`,
      title,
      submenu: 'Align',
      enabled: ({ selection }: EditorState) => selection.parts.length > 1,
      run: () => run(align(takeTarget().parts, alignment as Alignment)),
    })),
  ]),
  ...inSection('Edit', 'properties', [
    {
      id: 'properties',
      title: 'Edit properties',
      keys: ['E'],
      icon: Pencil,
      enabled: hasTarget,
      run: editTarget,
    },
    {
      id: 'value',
      title: 'Edit value',
      keys: ['V'],
      enabled: hasPart,
      run: () => editValue(takeTarget().parts[0]),
    },
    {
      id: 'reference',
      title: 'Edit reference',
      keys: ['U'],
      enabled: hasPart,
      run: () => editRef(takeTarget().parts[0]),
    },
    {
      id: 'reset-labels',
      title: 'Tidy labels',
      keys: ['O'],
      enabled: hasPart,
      run: () => run(resetLabels(takeTarget().parts)),
    },
  ]),
  ...inSection('Edit', 'selection', [
    {
      id: 'select-all',
      title: 'Select all',
      keys: ['Mod+A'],
      run: () => select(everything(useEditor.getState().doc)),
    },
    { id: 'cancel', title: 'Cancel or deselect', keys: ['Escape'], run: cancel },
  ]),
];
