import { lazy, Suspense, useRef, type ReactNode } from 'react';
import type { CodeEditorHandle, CodeEditorProps } from './code-editor';
import { Guard } from './guard';

// CodeMirror is large, and most visits never edit a text, so it is fetched when it is first shown.
const CodeEditor = lazy(async () => ({ default: (await import('./code-editor')).CodeEditor }));

/** Plain text with numbered lines. Marks tint their lines, and are listed under the text. */
export function CodeField(props: CodeEditorProps): ReactNode {
  const editor = useRef<CodeEditorHandle>(null);
  return (
    <div className="flex h-full flex-col bg-sheet">
      <div className="min-h-0 grow">
        <Guard name="The text editor">
          <Suspense>
            <CodeEditor ref={editor} {...props} />
          </Suspense>
        </Guard>
      </div>
      {props.marks.length > 0 && (
        <ul
          aria-label="Marked lines"
          className="max-h-24 shrink-0 overflow-y-auto border-t bg-panel"
        >
          {props.marks.map(({ line, severity, message }, index) => (
            <li key={index}>
              <button
                type="button"
                className={`w-full px-3 py-0.5 text-left hover:bg-hover ${severity === 'error' ? 'text-danger' : 'text-warn'}`}
                onClick={() => line && editor.current?.selectLine(line)}
              >
                {message}
              </button>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
