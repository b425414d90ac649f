import type { ReactNode } from 'react';
import { definitionOf } from '@/lib/parts/catalogue';
import type { Schematic } from '@/lib/schematic/document';
import { placedPin } from '@/lib/schematic/geometry';
import type { Hit } from '@/lib/schematic/sheet-contents';
import { useEditor, type EditorState, type Tool } from '@/components/state/editor';
import { Keys } from '@/components/ui/keys';
import { useGesture } from '../gestures/gesture';
import { netAt } from './spots';

const TOOL_HINTS: Partial<Record<Tool, string>> = {
  wire: 'Click where the wire starts · Esc leaves the tool',
  'no-connect': 'Click a pin to mark it as left open · Esc leaves the tool',
  probe:
    'Click a wire, pin or part · Drag between nets · Alt-click for power · Esc leaves the tool',
  note: 'Click where the note goes · Esc cancels',
};

function describe(doc: Schematic, hit: Hit): (string | undefined)[] {
  const net = netAt(doc, hit);
  const netText =
    net && `Net ${net.name}, ${net.pins.length} ${net.pins.length === 1 ? 'pin' : 'pins'}`;
  if (hit.kind !== 'pin' && hit.kind !== 'part' && hit.kind !== 'label') return [netText];
  const part = doc.parts[hit.id];
  const refs = part.refs.join(', ');
  if (hit.kind !== 'pin')
    return [
      refs,
      definitionOf(doc.catalogue, part.type)?.name ?? `Unknown part "${part.type}"`,
      netText,
    ];
  return [
    refs && `${refs} pin ${hit.pin}`,
    placedPin(doc.catalogue, part, hit.pin)?.description,
    netText,
  ];
}

function statusOf({ doc, hover, marks, tool }: EditorState): string {
  if (!hover) return TOOL_HINTS[tool] ?? '';
  const net = netAt(doc, hover)?.name;
  const problem = marks.find(({ parts, pins, nets }) =>
    hover.kind === 'pin'
      ? pins?.some(({ part, pin }) => part === hover.id && pin === hover.pin)
      : net
        ? nets?.includes(net)
        : hover.kind === 'part' && parts?.includes(hover.id),
  );
  return problem?.message ?? describe(doc, hover).filter(Boolean).join(' · ');
}

/** What the gesture under way takes next, or what is under the pointer. */
export function StatusLine(): ReactNode {
  const hint = useGesture((state) => state.gesture?.hint);
  const status = useEditor(statusOf);
  const text = hint ?? status;
  return (
    text && (
      <p
        data-testid="sheet-status"
        className="pointer-events-none absolute bottom-1.5 left-1.5 z-10 max-w-[calc(100%-5rem)] truncate rounded-md border bg-raised px-2 text-xs leading-6 text-muted"
      >
        {text}
      </p>
    )
  );
}

const FIRST_STEPS = [
  ['A', 'Add a part, or drag one from the palette'],
  ['W', 'Draw a wire, or drag from a pin'],
  ['Shift+G', 'Add a ground'],
  ['?', 'See all shortcuts'],
];

export function BlankSheetHint(): ReactNode {
  const blank = useEditor(({ doc, preview }) =>
    [doc.parts, doc.wires, doc.notes].every((items) => !preview && Object.keys(items).length === 0),
  );
  return (
    blank && (
      <div className="pointer-events-none absolute inset-0 z-10 grid place-items-center">
        <dl className="grid grid-cols-[auto_auto] items-center gap-x-3 gap-y-2 rounded-xl bg-sheet p-5 text-muted">
          {FIRST_STEPS.flatMap(([keys, text]) => [
            <dt key={keys} className="text-right">
              <Keys keys={keys} />
            </dt>,
            <dd key={text}>{text}</dd>,
          ])}
        </dl>
      </div>
    )
  );
}
