import { create } from 'zustand';
import {
  perform,
  startHistory,
  stepBack,
  stepForward,
  type Command,
  type History,
} from '@/lib/editor/history';
import { NOTHING, surviving, type Selection } from '@/lib/editor/selection';
import type { Catalogue } from '@/lib/parts/catalogue';
import { cached } from '@/lib/schematic/cached';
import { blankSchematic, type Schematic } from '@/lib/schematic/document';
import { findNets, type PinRef } from '@/lib/schematic/nets';
import type { Hit } from '@/lib/schematic/sheet-contents';

/** With `probe`, the canvas leaves the left button to the overlays. */
export type Tool = 'select' | 'wire' | 'no-connect' | 'note' | 'probe';
export type Region = 'left' | 'right' | 'bottom';

/** Places on the drawing: parts by id, nets by name. */
export interface Spot {
  readonly parts?: readonly string[];
  readonly pins?: readonly PinRef[];
  readonly nets?: readonly string[];
}

/** A problem to mark on the drawing. */
export interface Mark extends Spot {
  readonly severity: 'error' | 'warning';
  readonly message: string;
}

export interface Notice {
  /** Listed under the text. */
  readonly details?: readonly string[];
  readonly text: string;
  readonly tone: 'info' | 'error';
}

export interface EditorState extends History {
  /** Changes when another project is opened. */
  readonly projectId: number;
  /** The document as it was last opened or saved. */
  readonly saved: Schematic;
  /** What the document will be if the gesture under way ends now. */
  readonly preview: Schematic | undefined;
  readonly selection: Selection;
  readonly hover: Hit | undefined;
  readonly highlight: Spot | undefined;
  /** The last request to bring a spot into view. */
  readonly revealed: Spot | undefined;
  readonly marks: readonly Mark[];
  readonly tool: Tool;
  /** The id of the bottom panel that is in front. */
  readonly panel: string | undefined;
  readonly folded: Readonly<Record<Region, boolean>>;
  /** The results take most of the window's height. */
  readonly enlarged: boolean;
  /** The id of the dialog that is open. */
  readonly dialog: string | undefined;
  readonly notice: Notice | undefined;
}

const opened = (doc: Schematic) =>
  ({
    ...startHistory(doc),
    saved: doc,
    preview: undefined,
    selection: NOTHING,
    hover: undefined,
    highlight: undefined,
    revealed: undefined,
    marks: [],
    tool: 'select',
  }) satisfies Partial<EditorState>;

export const useEditor = create<EditorState>(() => ({
  ...opened(blankSchematic()),
  projectId: 0,
  panel: undefined,
  folded: { left: false, right: false, bottom: false },
  enlarged: false,
  dialog: undefined,
  notice: undefined,
}));

const { getState, setState } = useEditor;

/** The document that is on screen. */
export const shownDoc = (state: EditorState): Schematic => state.preview ?? state.doc;

/** `findNets`, computed once for each version of the document. */
export const useCatalogue = (): Catalogue => useEditor((state) => shownDoc(state).catalogue);

export const netsOf = cached((doc: Schematic) => findNets(doc));

function advance(next: (history: History) => History): void {
  const { doc, past, future } = next(getState());
  const same = doc === getState().doc;
  const selection = surviving(getState().selection, doc);
  setState({
    doc,
    past,
    future,
    selection,
    preview: undefined,
    ...(!same && { hover: undefined }),
  });
}

/** One undo step. Commands that follow each other with the same `merge` key share one. */
export const run = (command: Command, options: { merge?: string } = {}): void =>
  advance((history) => perform(history, command, options.merge));

export const undo = (): void => advance(stepBack);
export const redo = (): void => advance(stepForward);

/** Replaces the document and its history, without asking. */
export const openProject = (doc: Schematic): void =>
  setState({ ...opened(doc), projectId: getState().projectId + 1 });

export const select = (selection: Partial<Selection>): void =>
  setState({ selection: { ...NOTHING, ...selection }, highlight: undefined });

export const setHighlight = (highlight: Spot | undefined): void => setState({ highlight });

/** Selects the spot's parts, lights up its nets and pins, and brings it into view. */
export function reveal(spot: Spot): void {
  const parts = new Set([...(spot.parts ?? []), ...(spot.pins ?? []).map(({ part }) => part)]);
  const selection = surviving({ ...NOTHING, parts: [...parts] }, getState().doc);
  setState({ selection, highlight: spot, revealed: { ...spot } });
}

export const setMarks = (marks: readonly Mark[]): void => setState({ marks });
export const setTool = (tool: Tool): void => setState({ tool });
export const showDialog = (dialog: string | undefined): void => setState({ dialog });

export const notify = (
  text: string,
  tone: Notice['tone'] = 'info',
  details?: readonly string[],
): void => setState({ notice: { text, tone, details } });

export function fold(region: Region, folded = !getState().folded[region]): void {
  if (getState().folded[region] === folded) return;
  setState({ folded: { ...getState().folded, [region]: folded } });
}

export function enlargeResults(enlarged = !getState().enlarged): void {
  setState({ enlarged });
  fold('bottom', false);
}

export function showPanel(panel: string): void {
  setState({ panel });
  fold('bottom', false);
}
