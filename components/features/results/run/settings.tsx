import type { ComponentProps, ReactNode } from 'react';
import type { NumberParam } from '@/lib/parts/kit/definition';
import type { Settings } from '@/lib/schematic/document';
import type { Mode } from '@/lib/solver';
import { run, useEditor } from '@/components/state/editor/store';
import { Select } from '@/components/ui/input';

export const STOP_TIME: NumberParam = { label: 'Stop time', unit: 's', default: 0.01, above: 0 };

export function changeSetting<K extends keyof Settings>(
  key: K,
  value: Settings[K],
  merge?: string,
): void {
  run((draft) => void (draft.settings[key] = value), { merge });
}

export const MODES: Readonly<Record<Mode, { name: string; description: string }>> = {
  switching: { name: 'Switching', description: 'Resolves every edge' },
  fast: { name: 'Fast', description: 'Skips cycles that repeat' },
};

export function ModeSelect(props: ComponentProps<'select'>): ReactNode {
  const mode = useEditor((state) => state.doc.settings.mode);
  return (
    <Select
      title={MODES[mode].description}
      value={mode}
      onChange={(event) => changeSetting('mode', event.target.value as Mode)}
      {...props}
    >
      {Object.entries(MODES).map(([value, { name }]) => (
        <option key={value} value={value}>
          {name}
        </option>
      ))}
    </Select>
  );
}
