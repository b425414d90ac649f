import { useMemo, type ReactNode } from 'react';
import { changedParts, designOfProject, type Design } from '@/lib/design';
import { useEditor } from '@/components/state/editor';
import { Empty } from '@/components/ui/panel-parts';
import { OrderPlot } from './order-plot';
import { SpecificationForm } from './specification-form';
import { WorksheetTable } from './worksheet-table';

function Cautions({ design }: { design: Design }): ReactNode {
  const changed = useEditor((state) => changedParts(design, state.doc).join(', '));
  const edited = `The drawing differs from this worksheet in ${changed}. Pinning a value opens a fresh drawing.`;
  return [...design.warnings, ...(changed ? [edited] : [])].map((text) => (
    <p key={text} role="status" className="px-3 pt-2 text-warn">
      {text}
    </p>
  ));
}

export function DesignPanel(): ReactNode {
  const specification = useEditor((state) => state.doc.specification);
  const design = useMemo(() => designOfProject({ specification }), [specification]);
  return (
    <div className="flex h-full">
      <SpecificationForm saved={design?.specification} />
      <div className="min-w-0 grow overflow-auto">
        {design ? (
          <>
            <Cautions design={design} />
            <OrderPlot order={design.voltsPerTurn} />
            <WorksheetTable design={design} />
          </>
        ) : (
          <Empty>
            {specification && 'The specification in this project cannot be met. '}
            Fill in the form and press Design. The supply opens as a new project, with its worksheet
            here.
          </Empty>
        )}
      </div>
    </div>
  );
}
