import type { ReactNode } from 'react';
import { refuseArgument } from '@/lib/analysis/refusal';
import {
  DEFAULT_RUNS,
  DISTRIBUTIONS,
  histogram,
  MOST_RUNS,
  parseRange,
  runTolerance,
  withLimits,
  type Distribution,
  type ToleranceReport,
  type ToleranceRequest,
} from '@/lib/analysis/tolerance';
import { rangeAround } from '@/lib/formats/plots/axes';
import {
  describeContributors,
  sampleTable,
  toleranceSummary,
  toleranceTable,
} from '@/lib/formats/sign-off/tolerance';
import { formatValue, formatShare } from '@/lib/units';
import { success } from '@/lib/units/result';
import { useEditor } from '@/components/state/editor';
import { createBatch } from '@/components/state/run/batch';
import { nameOf, unitOfMeasurement } from '@/components/state/run/measurements';
import { visit } from '@/components/state/run/visit';
import { projectStore } from '@/components/state/stores';
import { CheckField, Labelled } from '@/components/ui/field';
import { Input, Select } from '@/components/ui/input';
import { BatchView } from './batch-view';
import { RunTable } from './run-table';
import { SmallPlot } from './small-plot';

export const toleranceBatch = createBatch<ToleranceReport>();

const useForm = projectStore({
  runs: String(DEFAULT_RUNS),
  seed: '1',
  distribution: 'uniform' as Distribution,
  corners: false,
  ambients: '0..50',
  /** As typed, by measurement. */
  limits: new Map<string, string>(),
});

/** A report, judged by the limits that are typed now. */
export function withTypedLimits(report: ToleranceReport): ToleranceReport {
  const limits = [...useForm.getState().limits].flatMap(([name, text]) => {
    const range = parseRange(text);
    const fits = range.ok && Object.hasOwn(report.measurements, name);
    return fits ? [[name, range.value] as const] : [];
  });
  return withLimits(report, new Map(limits));
}

function requestOf(): ToleranceRequest {
  const { runs, seed, distribution, corners, ambients } = useForm.getState();
  const range = corners ? parseRange(ambients) : success({});
  if (!range.ok) throw refuseArgument(ambients, range.message);
  return { runs: Number(runs), seed: Number(seed), distribution, corners, ambients: range.value };
}

function Spread({ name, report }: { name: string; report: ToleranceReport }): ReactNode {
  const typed = useForm((state) => state.limits.get(name) ?? '');
  const text = useEditor(({ doc }) => doc.measurements.find((each) => nameOf(each) === name));
  const unit = unitOfMeasurement(text ?? '');
  const spread = report.measurements[name];
  const values = report.samples.flatMap(({ measurements }) => measurements[name] ?? []);
  const ends = [spread.limit?.low, spread.limit?.high].filter((end) => end !== undefined);
  const { from, to } = rangeAround(values);
  const counts = histogram(values, from, to, Math.min(Math.ceil(Math.sqrt(values.length)) + 4, 30));
  const edge = (bin: number): number => from + (bin * (to - from)) / counts.length;
  const most = Math.max(...counts, 4) * 1.1;
  const isInvalid = typed.trim() !== '' && !parseRange(typed).ok;
  return (
    <SmallPlot
      title={`${name}: ${formatValue(spread.mean ?? NaN, unit, 4)}, σ ${formatValue(spread.sigma ?? NaN, unit)}`}
      across={rangeAround([from, to, ...ends])}
      up={{ from: 0, to: most }}
      draw={(x, y) => (
        <>
          <path
            fill="var(--trace-1)"
            stroke="var(--panel)"
            d={counts
              .map((count, k) => `M${x(edge(k))} ${y(0)}V${y(count)}H${x(edge(k + 1))}V${y(0)}z`)
              .join('')}
          />
          <path
            stroke="var(--danger)"
            strokeDasharray="4 2"
            d={ends.map((end) => `M${x(end)} ${y(0)}V${y(most)}`).join('')}
          />
        </>
      )}
    >
      <div className="flex items-center gap-2 pl-3">
        <Input
          aria-label={`Limits of ${name}`}
          aria-invalid={isInvalid}
          className="h-6! w-36"
          placeholder="Limits: low..high"
          value={typed}
          onChange={({ target }) =>
            useForm.setState(({ limits }) => ({ limits: new Map(limits).set(name, target.value) }))
          }
        />
        {spread.yield !== undefined && <span>Yield {formatShare(spread.yield)}</span>}
      </div>
      <p className="pt-0.5 pl-3 text-xs text-muted">{describeContributors(spread)}</p>
    </SmallPlot>
  );
}

function Findings({ report }: { report: ToleranceReport }): ReactNode {
  const all = [...report.corners, ...report.samples];
  return (
    <>
      <p className="px-3 pt-1 font-medium">{toleranceSummary(report)}</p>
      <div className="flex flex-wrap gap-y-2 py-1">
        {Object.keys(report.measurements).map((name) => (
          <Spread key={name} name={name} report={report} />
        ))}
      </div>
      <RunTable
        label="Runs"
        table={sampleTable(all)}
        runs={all.map(({ label }) => label)}
        onOpen={(index) => visit(all[index])}
      />
    </>
  );
}

export function Tolerance(): ReactNode {
  const form = useForm();
  const wholeNumber = (key: 'runs' | 'seed', min: number, max?: number): ReactNode => (
    <Input
      type="number"
      required
      min={min}
      max={max}
      className="w-18"
      value={form[key]}
      onChange={({ target }) => useForm.setState({ [key]: target.value })}
    />
  );
  return (
    <BatchView
      title="Tolerance"
      about="Builds many units from parts within their tolerances and datasheet limits, and shows how each of the project's measurements spreads."
      batch={toleranceBatch}
      analysis={(doc, runner, progress) => runTolerance(doc, requestOf(), runner, progress)}
      table={(report) => toleranceTable(withTypedLimits(report))}
      fields={
        <>
          <Labelled text="Runs">{wholeNumber('runs', 1, MOST_RUNS)}</Labelled>
          <Labelled text="Seed">{wholeNumber('seed', 0)}</Labelled>
          <Select
            aria-label="Distribution"
            value={form.distribution}
            options={DISTRIBUTIONS}
            onChoose={(distribution) => useForm.setState({ distribution })}
          />
          <CheckField
            text="Corners"
            checked={form.corners}
            onChange={(checked) => useForm.setState({ corners: checked })}
          />
          {form.corners && (
            <Labelled text="°C">
              <Input
                className="w-18"
                value={form.ambients}
                onChange={({ target }) => useForm.setState({ ambients: target.value })}
              />
            </Labelled>
          )}
        </>
      }
    >
      {(report) => <Findings report={withTypedLimits(report)} />}
    </BatchView>
  );
}
