import { Pin } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { describeStep, sectionsOf, type Design, type Measured, type Step } from '@/lib/design';
import { measureNameOf } from '@/lib/spice/measure';
import { useEditor } from '@/components/state/editor';
import { figureOf } from '@/components/state/run/measurements';
import { useResults } from '@/components/state/run/store';
import { IconButton } from '@/components/ui/button';
import { TextInput } from '@/components/ui/field';
import { pin } from './actions';

function Row({
  design,
  step,
  measured,
}: {
  design: Design;
  step: Step;
  measured?: Measured;
}): ReactNode {
  const { symbol, label, source, pinnable, pinned, bounds } = step;
  const { value, simulated, rule, formula, numbers } = describeStep(step, design.steps, measured);
  const field = useRef<HTMLInputElement>(null);
  const onPin = (): void => {
    const isTyped = field.current?.value !== value;
    // Leaving the field pins what was typed in it.
    field.current?.blur();
    if (!isTyped) pin(design, symbol, pinned ? undefined : value);
  };
  return (
    <tr className="border-t *:px-2 *:py-0.5">
      <th scope="row" className="min-w-36 pl-3! text-left font-normal">
        <span className="font-medium">{symbol}</span>
        <span className="block text-xs text-muted">{label}</span>
      </th>
      <td className="whitespace-nowrap">
        {pinnable ? (
          <div className="relative flex items-center gap-0.5">
            <TextInput
              ref={field}
              aria-label={`Value of ${symbol}`}
              className="w-24"
              floating
              value={value}
              onCommit={(text) => pin(design, symbol, text.trim() || undefined)}
            />
            <IconButton
              icon={Pin}
              label={`Pin ${symbol}`}
              aria-pressed={pinned}
              onMouseDown={(event) => event.preventDefault()}
              onClick={onPin}
            />
          </div>
        ) : (
          <span className="pl-2.25">{value}</span>
        )}
        {rule && (
          <span
            title={bounds.map(({ reason }) => reason).join('; ')}
            className={`block pl-2.25 text-xs whitespace-normal ${bounds.every(({ holds }) => holds) ? 'text-muted' : 'text-danger'}`}
          >
            {rule}
          </span>
        )}
      </td>
      <td className="font-semibold whitespace-nowrap">{simulated || (step.measurement && '–')}</td>
      <td className="w-full min-w-40">
        {formula}
        <span className="block text-xs text-muted">{numbers}</span>
      </td>
      <td className="min-w-32 text-xs text-muted">{source}</td>
    </tr>
  );
}

export function WorksheetTable({ design }: { design: Design }): ReactNode {
  const texts = useEditor((state) => state.doc.measurements);
  const measured = useResults(
    useShallow(({ run, stale }) =>
      run?.measurements && !stale
        ? Object.fromEntries(
            texts.map((text) => [measureNameOf(text), figureOf(run, text, texts) ?? null]),
          )
        : undefined,
    ),
  );
  return (
    <table aria-label="Worksheet" className="w-full tabular-nums">
      <thead className="sticky top-0 z-10 bg-panel text-left text-xs/6 text-muted *:*:px-2 *:*:font-normal">
        <tr>
          <th className="pl-3!">Step</th>
          <th>Value</th>
          <th>Simulated</th>
          <th>Formula and numbers</th>
          <th>Source</th>
        </tr>
      </thead>
      {sectionsOf(design.steps).map(({ title, steps }) => (
        <tbody key={title}>
          <tr>
            <th
              scope="rowgroup"
              colSpan={5}
              className="border-t bg-hover px-3 py-1 text-left font-semibold"
            >
              {title}
            </th>
          </tr>
          {steps.map((step) => (
            <Row key={step.symbol} design={design} step={step} measured={measured} />
          ))}
        </tbody>
      ))}
    </table>
  );
}
