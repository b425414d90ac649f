import { Download } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { bomOf, bomTable, type Table } from '@/lib/formats/bom';
import { designOf } from '@/lib/formats/design';
import { isError } from '@/lib/netlist';
import { reveal, useEditor } from '@/components/state/editor';
import { exportFormat } from '@/components/state/project/exports';
import { Button } from '@/components/ui/button';
import { Empty } from '@/components/ui/panel-parts';

interface GridProps {
  label: string;
  table: Table;
  /** For a click on a row's first cell. */
  onPick?(row: number): void;
}

/** Columns with nothing in them are left out. */
function Grid({ label, table: { headings, rows }, onPick }: GridProps): ReactNode {
  const columns = [...headings.keys()].filter((column) => rows.some((row) => row[column] !== ''));
  return (
    <table
      aria-label={label}
      className={`whitespace-nowrap tabular-nums ${onPick ? 'w-full' : ''}`}
    >
      <thead className={`text-xs/6 text-muted ${onPick ? 'sticky top-0 bg-panel' : ''}`}>
        <tr>
          {columns.map((column) => (
            <th key={column} className="px-3 text-left font-normal">
              {headings[column]}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={index} className="border-t hover:bg-hover">
            {columns.map((column) => (
              <td key={column} title={`${row[column]}`} className="max-w-72 truncate px-3 py-0.5">
                {onPick && column === 0 ? (
                  <button
                    type="button"
                    className="font-medium text-accent hover:underline"
                    onClick={() => onPick(index)}
                  >
                    {row[column]}
                  </button>
                ) : (
                  row[column]
                )}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function BomPanel(): ReactNode {
  const doc = useEditor((state) => state.doc);
  const { bom, error } = useMemo(() => {
    const { netlist, diagnostics } = designOf(doc);
    return { bom: bomOf(netlist), error: diagnostics.find(isError) };
  }, [doc]);
  if (error) return <Empty>The list would be wrong: {error.message}</Empty>;
  if (bom.lines.length === 0) {
    return <Empty>The parts to buy are listed here. Sources and loads are left out.</Empty>;
  }
  const count = bom.lines.reduce((sum, { refs }) => sum + refs.length, 0);
  return (
    <div className="flex h-full flex-col">
      <div className="flex items-center gap-1.5 border-b px-3 py-1">
        <p className="grow text-muted">
          Parts: {count}. Different kinds: {bom.lines.length}.
        </p>
        <Button icon={Download} onClick={() => exportFormat('bom-csv')}>
          CSV
        </Button>
        <Button icon={Download} onClick={() => exportFormat('bom-xlsx')}>
          XLSX
        </Button>
      </div>
      <div className="min-h-0 grow overflow-auto">
        <Grid
          label="Bill of materials"
          table={bomTable(bom)}
          onPick={(row) => reveal({ parts: bom.lines[row].parts })}
        />
        {bom.windingSheets.map(({ ref, windings, core }) => (
          <section key={ref} className="border-t pb-3">
            <h3 className="px-3 pt-3 font-semibold">Winding sheet of {ref}</h3>
            <div className="flex flex-wrap items-start gap-x-8 gap-y-2">
              <Grid label={`Windings of ${ref}`} table={windings} />
              <Grid label={`Core of ${ref}`} table={core} />
            </div>
          </section>
        ))}
      </div>
    </div>
  );
}
