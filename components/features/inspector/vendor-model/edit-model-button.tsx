import { FileCode } from 'lucide-react';
import type { ReactNode } from 'react';
import { valuesOf } from '@/lib/parts/kit/values';
import { spiceModel } from '@/lib/parts/library/spice-model';
import type { Part } from '@/lib/schematic/document';
import { showDialog } from '@/components/state/dialogs';
import { Button } from '@/components/ui/button';

/** Shows nothing unless the part is a pasted SPICE model. */
export function EditModelButton({ id, part }: { id: string; part: Part }): ReactNode {
  if (part.type !== spiceModel.id) return null;
  const { text, name } = valuesOf(spiceModel, part.values);
  return (
    <div className="border-t p-3">
      <Button
        icon={FileCode}
        onClick={() => showDialog('spice-model', { text: `${text}`, name: `${name}`, part: id })}
      >
        Edit the SPICE text…
      </Button>
    </div>
  );
}
