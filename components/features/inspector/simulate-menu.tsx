import { Zap } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Hit } from '@/lib/schematic/sheet-contents';
import { useEditor } from '@/components/state/editor/store';
import { simulationItems } from '@/components/features/results/faults/menu';
import { Dropdown } from '@/components/features/results/run/dropdown';
import { Button } from '@/components/ui/button';

/** What a right click offers, for the keyboard and for those who do not think to try one. */
export function SimulateMenu({ hit }: { hit: Hit }): ReactNode {
  return (
    <Dropdown entries={() => simulationItems(hit, useEditor.getState().doc)}>
      <Button icon={Zap} className="mt-1.5 w-full">
        Probe or break
      </Button>
    </Dropdown>
  );
}
