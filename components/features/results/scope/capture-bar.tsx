import { ScanSearch, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { NumberParam } from '@/lib/parts/kit/definition';
import { useEditor } from '@/components/state/editor';
import { notify } from '@/components/state/notice';
import { paramField } from '@/components/state/params';
import { results, setView, stopOf, viewOf } from '@/components/state/run/store';
import { IconButton } from '@/components/ui/button';
import { TextInput } from '@/components/ui/field';
import { Select } from '@/components/ui/input';
import { captureView, channelFor } from './capture-fit';
import type { Overlay } from './lines';
import { changeOverlay, useScope } from './store';

const SHIFT: NumberParam = { label: 'Time of the capture’s zero', unit: 's', default: 0 };
const GAIN: NumberParam = { label: 'Gain of the capture', unit: '', default: 1 };

function zoomToCapture({ channels, channel, shift, probe }: Overlay): void {
  if (!results().probes.includes(probe) || useScope.getState().hidden.includes(probe)) {
    return notify(`The capture lies over ${probe}, which is not shown. Choose another probe.`);
  }
  const { times } = channels[channel];
  const span = { from: times[0] + shift, to: times[times.length - 1] + shift };
  const view = captureView(span, viewOf(results()), stopOf(results()));
  if (view.ok) setView(view.value);
  else notify(view.message);
}

export function CaptureBar({ overlay }: { overlay: Overlay }): ReactNode {
  const { file, channels, channel, probe, shift, gain } = overlay;
  const probes = useEditor((state) => state.doc.probes);
  return (
    <div
      role="group"
      aria-label="Bench capture"
      className="flex shrink-0 items-center gap-1.5 border-b px-2 py-1 text-xs whitespace-nowrap"
    >
      <span className="min-w-0 truncate font-medium" title={file}>
        {file}
      </span>
      <Select
        aria-label="Channel"
        value={channel}
        options={channels.map(({ name }, index) => ({ value: index, label: name }))}
        onChoose={(index) => changeOverlay({ channel: index })}
      />
      over
      <Select
        aria-label="Probe under the capture"
        value={probe}
        options={[...new Set([...probes, probe])]}
        onChoose={(name) =>
          changeOverlay({ probe: name, channel: channelFor(channels, name, channel) })
        }
      />
      zero at
      <TextInput
        {...paramField(SHIFT, shift, (value) => changeOverlay({ shift: Number(value) }))}
        aria-label={SHIFT.label}
        className="w-22"
        floating
      />
      ×
      <TextInput
        {...paramField(GAIN, gain, (value) => changeOverlay({ gain: Number(value) }))}
        aria-label={GAIN.label}
        className="w-12"
        floating
      />
      <IconButton
        icon={ScanSearch}
        label="Zoom to the capture"
        onClick={() => zoomToCapture(overlay)}
      />
      <IconButton
        icon={X}
        label="Remove the capture"
        onClick={() => useScope.setState({ overlay: undefined })}
      />
    </div>
  );
}
