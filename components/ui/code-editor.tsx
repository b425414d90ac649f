import { history, historyKeymap, standardKeymap } from '@codemirror/commands';
import {
  Annotation,
  Compartment,
  RangeSet,
  type EditorState,
  type Extension,
} from '@codemirror/state';
import {
  Decoration,
  EditorView,
  GutterMarker,
  keymap,
  lineNumberMarkers,
  lineNumbers,
} from '@codemirror/view';
import {
  useEffectEvent,
  useImperativeHandle,
  useLayoutEffect,
  useRef,
  type ReactNode,
  type Ref,
} from 'react';

interface LineMark {
  /** Counted from 1. Absent for a mark that is about the whole text. */
  readonly line?: number;
  readonly severity: string;
  readonly message: string;
}

export interface CodeEditorHandle {
  selectLine(line: number): void;
}

export interface CodeEditorProps {
  label: string;
  text: string;
  marks: readonly LineMark[];
  autoFocus?: boolean;
  onChange(text: string): void;
}

/** The colours are the page's variables, so the editor follows the light and dark themes. */
const THEME = EditorView.theme({
  '&': { height: '100%' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--font-mono)', lineHeight: '20px' },
  '.cm-content': { padding: '8px 0', caretColor: 'var(--ink)' },
  '.cm-line': { padding: '0 12px' },
  '.cm-gutters': {
    backgroundColor: 'var(--panel)',
    color: 'var(--muted)',
    borderColor: 'var(--line)',
  },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '47px', padding: '0 7px' },
  '.error': { '--mark': 'var(--danger)' },
  '.warning': { '--mark': 'var(--warn)' },
  '.marked': { backgroundColor: 'color-mix(in srgb, var(--mark) 12%, transparent)' },
  '[data-marked-line]': { color: 'var(--mark)' },
});

class MarkedNumber extends GutterMarker {
  constructor(
    private readonly line: number,
    override readonly elementClass: string,
  ) {
    super();
  }

  override toDOM(): Node {
    const number = document.createElement('b');
    number.textContent = number.dataset.markedLine = String(this.line);
    return number;
  }
}

/** Tints the marked lines and their numbers. The first mark on a line gives it its colour. */
function showing(marks: readonly LineMark[]): Extension {
  const classes = new Map<number, string>();
  for (const { line, severity } of marks.toReversed()) {
    if (line) classes.set(line, `marked ${severity === 'error' ? 'error' : 'warning'}`);
  }
  // Marks lag behind the typing, so their lines may be gone.
  const markedIn = ({ doc }: EditorState) =>
    [...classes]
      .filter(([line]) => line <= doc.lines)
      .map(([line, name]) => ({ line, name, from: doc.line(line).from }));
  return [
    EditorView.decorations.compute(['doc'], (state) =>
      RangeSet.of(
        markedIn(state).map(({ name, from }) => Decoration.line({ class: name }).range(from)),
        true,
      ),
    ),
    lineNumberMarkers.compute(['doc'], (state) =>
      RangeSet.of(
        markedIn(state).map(({ line, name, from }) => new MarkedNumber(line, name).range(from)),
        true,
      ),
    ),
    EditorView.contentAttributes.of({
      'aria-invalid': String(marks.some(({ severity }) => severity === 'error')),
    }),
  ];
}

const shownMarks = new Compartment();
/** On a change that came in through the `text` prop, and so is not reported back. */
const fromProps = Annotation.define<true>();

function selectLine(view: EditorView, line: number): void {
  const { from, to } = view.state.doc.line(Math.min(line, view.state.doc.lines));
  view.dispatch({
    selection: { anchor: from, head: to },
    effects: EditorView.scrollIntoView(from, { y: 'center' }),
  });
  view.focus();
}

/** CodeMirror as a controlled field. Tab is not bound, so it moves the focus on. */
export function CodeEditor({
  label,
  text,
  marks,
  autoFocus,
  onChange,
  ref,
}: CodeEditorProps & { ref: Ref<CodeEditorHandle> }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const report = useEffectEvent(onChange);

  const create = useEffectEvent(() => {
    const made = new EditorView({
      parent: host.current as HTMLDivElement,
      doc: text,
      extensions: [
        THEME,
        lineNumbers(),
        history(),
        keymap.of([...standardKeymap, ...historyKeymap]),
        shownMarks.of([]),
        EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
        // A dropped file is the page's to open. CodeMirror would also insert its text.
        EditorView.domEventHandlers({
          drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length),
        }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          const isEcho = transactions.some((transaction) => transaction.annotation(fromProps));
          if (docChanged && !isEcho) report(state.doc.toString());
        }),
      ],
    });
    if (autoFocus) made.focus();
    return made;
  });

  useLayoutEffect(() => {
    const made = (view.current = create());
    return () => made.destroy();
  }, []);

  useLayoutEffect(() => {
    const { state } = view.current as EditorView;
    if (state.toText(text).eq(state.doc)) return;
    view.current?.dispatch({
      changes: { from: 0, to: state.doc.length, insert: text },
      annotations: fromProps.of(true),
    });
  }, [text]);

  useLayoutEffect(() => {
    view.current?.dispatch({ effects: shownMarks.reconfigure(showing(marks)) });
  }, [marks]);

  useImperativeHandle(ref, () => ({
    selectLine: (line) => selectLine(view.current as EditorView, line),
  }));

  return <div ref={host} className="h-full" />;
}
