import { Zap } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Hit } from '@/lib/schematic/sheet-contents';
import type { ContextItems } from '@/components/state/commands';
import { useEditor } from '@/components/state/editor';
import { Button } from '@/components/ui/button';
import { Dropdown } from '@/components/ui/dropdown';

/**
 * A button that offers what a right click does, so that it is easy to find and to reach by
 * keyboard.
 */
export function SimulateMenu({ hit, menuItems }: { hit: Hit; menuItems: ContextItems }): ReactNode {
  return (
    <Dropdown entries={() => menuItems(hit, useEditor.getState().doc)}>
      <Button icon={Zap} className="mt-1.5 w-full">
        Probe or break
      </Button>
    </Dropdown>
  );
}
