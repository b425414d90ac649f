import { Download, Play, Square } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Table } from '@/lib/formats/table';
import type { Diagnostic } from '@/lib/netlist';
import { useEditor } from '@/components/state/editor';
import { notify } from '@/components/state/notice';
import { fileName } from '@/components/state/project/files';
import {
  useChangedSince,
  type Analysis,
  type Batch,
  type BatchState,
} from '@/components/state/run/batch';
import { Button } from '@/components/ui/button';
import { download } from '@/components/ui/download';
import { Empty, Failure } from '@/components/ui/panel-parts';

interface BatchViewProps<Report> {
  /** Names the form, and the files that it gives. */
  title: string;
  batch: Batch<Report>;
  analysis: Analysis<Report>;
  /** The fields before the button that runs it. */
  fields: ReactNode;
  /** What it does, shown until there is a report. */
  about: string;
  /** Shown under `about`. */
  beforeReport?: ReactNode;
  /** The table that is saved as CSV or XLSX. */
  table?(report: Report): Table;
  /** Other ways to take the report away. Like the spreadsheets, they go when it is stale. */
  actions?(report: Report): ReactNode;
  children(report: Report): ReactNode;
}

async function save(title: string, table: Table, format: 'csv' | 'xlsx'): Promise<void> {
  const name = fileName(
    useEditor.getState().doc,
    `-${title.toLowerCase().replaceAll(' ', '-')}.${format}`,
  );
  try {
    const { FORMATS } = await import('@/lib/formats/registry');
    const content =
      format === 'csv'
        ? (await import('@/lib/formats/csv')).writeCsv(table)
        : await (await import('@/lib/formats/bom/xlsx')).writeXlsx(title, table);
    download(name, content as BlobPart, FORMATS[`bom-${format}`].mediaType);
  } catch (error) {
    notify(`Nothing was exported. ${error instanceof Error ? error.message : ''}`, 'error');
  }
}

function statusOf({ status, done, total }: BatchState<unknown>, isStale: boolean): string {
  if (status === 'running') return total > 0 ? `${done} of ${total}` : 'Starting…';
  if (isStale && status !== 'failed') return 'The project has changed since. Run again.';
  if (status === 'cancelled') return total > 0 ? `Cancelled at ${done} of ${total}` : 'Cancelled';
  return status === 'done' ? 'Done' : '';
}

/** The frame of an analysis: its fields, Run and Cancel, progress, warnings and spreadsheets. */
export function BatchView<Report extends { readonly diagnostics: readonly Diagnostic[] }>({
  title,
  batch,
  analysis,
  fields,
  about,
  beforeReport,
  table,
  actions,
  children,
}: BatchViewProps<Report>): ReactNode {
  const state = batch.use();
  const isStale = useChangedSince(batch, state.key);
  const { report, status, done, total, error } = state;
  const isRunning = status === 'running';
  return (
    <div className="flex h-full min-w-0 grow flex-col">
      <form
        aria-label={title}
        className="flex flex-wrap items-center gap-x-3 gap-y-1 border-b px-3 py-1.5"
        onSubmit={(event) => {
          event.preventDefault();
          void batch.start(analysis);
        }}
      >
        {fields}
        <Button type="submit" look="primary" icon={Play} disabled={isRunning}>
          Start
        </Button>
        {isRunning && (
          <>
            <Button icon={Square} onClick={batch.cancel}>
              Cancel
            </Button>
            <progress aria-label="Progress" className="h-1.5 w-24" value={done} max={total || 1} />
          </>
        )}
        <span data-testid="batch-status" className={`grow ${isStale ? 'text-warn' : 'text-muted'}`}>
          {statusOf(state, isStale)}
        </span>
        {report && !isStale && actions?.(report)}
        {report &&
          !isStale &&
          table &&
          (['csv', 'xlsx'] as const).map((format) => (
            <Button
              key={format}
              look="quiet"
              icon={Download}
              onClick={() => void save(title, table(report), format)}
            >
              {format.toUpperCase()}
            </Button>
          ))}
      </form>
      <div className={`min-h-0 grow overflow-auto ${isStale && report ? 'opacity-50' : ''}`}>
        {error && <Failure>{error}</Failure>}
        {report?.diagnostics.map(({ message }, index) => (
          <p key={index} className="border-b px-3 py-1 text-warn">
            {message}
          </p>
        ))}
        {report ? children(report) : !error && <Empty>{about}</Empty>}
        {!report && beforeReport}
      </div>
    </div>
  );
}
