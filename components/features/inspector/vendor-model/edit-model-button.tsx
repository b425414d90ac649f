import { FileCode } from 'lucide-react';
import type { ReactNode } from 'react';
import { valuesOf } from '@/lib/parts/kit/values';
import { spiceModel } from '@/lib/parts/library/spice-model';
import { useEditor } from '@/components/state/editor/store';
import { Button } from '@/components/ui/button';
import { showModelDialog } from './draft';

/** Under the inspector, while a pasted model is selected. */
export function EditModelButton(): ReactNode {
  const id = useEditor(({ selection: { parts } }) => (parts.length === 1 ? parts[0] : undefined));
  const part = useEditor(({ doc }) => (id === undefined ? undefined : doc.parts[id]));
  if (part?.type !== spiceModel.id) return null;
  const { text, name } = valuesOf(spiceModel, part.values);
  return (
    <div className="border-t p-3">
      <Button
        icon={FileCode}
        onClick={() => showModelDialog({ text: `${text}`, name: `${name}`, part: id })}
      >
        Edit the SPICE text…
      </Button>
    </div>
  );
}
