import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatValue } from '@/lib/units';
import { sameSpan, type Span } from '@/lib/worker/curve';
import { cursorTime } from '@/lib/worker/results';
import { run, useEditor } from '@/components/state/editor';
import { mayShareAPane, moveProbe, panesOf, removeProbe } from '@/components/state/run/probes';
import { useResults } from '@/components/state/run/store';
import { Dropdown } from '@/components/ui/dropdown';
import type { MenuEntry } from '@/components/ui/menu';
import { chooseCapture } from './load-capture';
import type { Line } from './lines';
import { statisticsOf, valueAt, type Statistics } from './resample';
import { toggleHidden, useScope } from './store';

interface Column {
  readonly title: string;
  value(statistics: Statistics): number;
}

const COLUMNS: readonly Column[] = [
  { title: 'Avg', value: ({ mean }) => mean },
  { title: 'RMS', value: ({ rms }) => rms },
  { title: 'Min', value: ({ min }) => min },
  { title: 'Max', value: ({ max }) => max },
  { title: 'Ripple', value: ({ min, max }) => max - min },
];
const FEW_COLUMNS = [COLUMNS[0], COLUMNS[4]];

/** Below this share of a curve's size, a figure is leakage or rounding. */
const NOISE = 1e-6;

function Cell({ value, unit, size }: { value?: number; unit: string; size: number }): ReactNode {
  const plain = value !== undefined && Math.abs(value) < Math.max(size * NOISE, 1e-12) ? 0 : value;
  return (
    <td className="w-17 min-w-17 pl-1 text-right">
      {plain === undefined ? '–' : formatValue(plain, unit, 4)}
    </td>
  );
}

function CursorCells({ line: { curve, unit }, size }: { line: Line; size: number }): ReactNode {
  const first = useResults((state) => valueAt(curve, cursorTime(state)));
  const time = useScope((state) => state.second);
  const second = time === undefined ? undefined : valueAt(curve, time);
  const difference = first === undefined || second === undefined ? undefined : second - first;
  const values = time === undefined ? [first] : [first, second, difference];
  return values.map((value, index) => <Cell key={index} value={value} unit={unit} size={size} />);
}

function entriesFor(probe: string): MenuEntry[] {
  const { doc } = useEditor.getState();
  const panes = panesOf(doc);
  const others = panes.filter(
    (pane) => !pane.includes(probe) && mayShareAPane(pane[0], probe, doc.probes),
  );
  const alone = panes.some((pane) => pane.length === 1 && pane[0] === probe);
  return [
    { title: 'Give it its own pane', disabled: alone, run: () => run(moveProbe(probe)) },
    ...others.map(([other]) => ({
      title: `Move it to the pane of ${other}`,
      run: () => run(moveProbe(probe, other)),
    })),
    { title: 'Lay a bench capture over it…', run: () => chooseCapture(probe) },
    'separator',
    { title: 'Remove', run: () => run(removeProbe(probe)) },
  ];
}

function ProbeName({ line: { probe, colour } }: { line: Line }): ReactNode {
  const hidden = useScope((state) => state.hidden.includes(probe));
  return (
    <>
      <input
        type="checkbox"
        aria-label={`Show ${probe}`}
        checked={!hidden}
        className="size-3 shrink-0 cursor-pointer appearance-none rounded-xs border-[1.5px] border-current outline-offset-1 checked:bg-current"
        style={{ color: `var(--${colour})` }}
        onChange={() => toggleHidden(probe)}
      />
      <Dropdown entries={() => entriesFor(probe)}>
        <button
          type="button"
          title={probe}
          className="max-w-36 truncate rounded-sm px-1 font-medium hover:bg-hover"
        >
          {probe}
        </button>
      </Dropdown>
    </>
  );
}

function Row({
  line,
  span,
  columns,
}: {
  line: Line;
  span: Span;
  columns: readonly Column[];
}): ReactNode {
  const { kind, name, probe, unit, curve, settled, problem } = line;
  const isExact = settled && settled.filled === settled.buckets && sameSpan(settled, span);
  const statistics = statisticsOf(isExact ? settled : curve, span);
  const size = statistics ? Math.max(-statistics.min, statistics.max) : 0;
  return (
    <tr data-line={name} className={`group ${kind === 'run' ? '' : 'text-muted'}`}>
      <th scope="row" className="pl-2 text-left font-normal">
        <span className="flex items-center gap-0.5">
          {kind === 'run' ? (
            <ProbeName line={line} />
          ) : (
            <span className="max-w-36 truncate pl-4.5">{name.replace(`${probe} `, '')}</span>
          )}
        </span>
      </th>
      {problem === undefined ? (
        <>
          <CursorCells line={line} size={size} />
          {columns.map(({ title, value }) => (
            <Cell key={title} value={statistics && value(statistics)} unit={unit} size={size} />
          ))}
        </>
      ) : (
        <td
          colSpan={columns.length + 1}
          className="max-w-0 truncate pl-1 text-danger"
          title={problem}
        >
          {problem}
        </td>
      )}
      <td className="w-6">
        {kind === 'run' && (
          <button
            type="button"
            aria-label={`Remove ${probe}`}
            className="mx-auto block rounded-sm p-0.5 text-muted opacity-0 group-hover:opacity-100 hover:bg-hover focus-visible:opacity-100"
            onClick={() => run(removeProbe(probe))}
          >
            <X size={12} aria-hidden />
          </button>
        )}
      </td>
    </tr>
  );
}

interface LegendProps {
  panes: readonly (readonly Line[])[];
  span: Span;
  allStatistics: boolean;
  /** True while the figures are of curves that are still coming. */
  rough: boolean;
}

/** Each line's values at the cursors, and its statistics over a span. */
export function Legend({ panes, span, allStatistics, rough }: LegendProps): ReactNode {
  const twoCursors = useScope((state) => state.second !== undefined);
  const columns = allStatistics ? COLUMNS : twoCursors ? [] : FEW_COLUMNS;
  const titles = [
    ...(twoCursors ? ['A', 'B', 'B − A'] : ['At A']),
    ...columns.map(({ title }) => title),
  ];
  return (
    <table
      aria-label="Probes"
      className={`w-full text-xs/5.5 whitespace-nowrap tabular-nums ${rough ? '[&_td]:text-muted' : ''}`}
    >
      <thead className="sticky top-0 bg-panel text-muted">
        <tr>
          <th className="pl-2 text-left font-normal">Signal</th>
          {titles.map((title) => (
            <th
              key={title}
              title={
                title === 'Ripple' ? 'Highest less lowest, over the span named below' : undefined
              }
              className="text-right font-normal"
            >
              {title}
            </th>
          ))}
          <td />
        </tr>
      </thead>
      {panes.map((lines, index) => (
        <tbody key={index} className="border-t">
          {lines.map((line) => (
            <Row key={line.kind + line.probe} line={line} span={span} columns={columns} />
          ))}
        </tbody>
      ))}
    </table>
  );
}
