import { useEditor } from '@/components/state/editor';
import { showPanel } from '@/components/state/layout';
import { notify } from '@/components/state/notice';
import { results, viewOf } from '@/components/state/run/store';
import { timeAt } from '@/components/state/run/time-axis';
import { chooseFile } from '@/components/ui/choose-file';
import { channelFor, probeFor } from './capture-fit';
import { useScope } from './store';

const MOST_CAPTURE_BYTES = 50e6;

async function overlayCapture(file: File, wanted?: string): Promise<void> {
  if (file.size > MOST_CAPTURE_BYTES) {
    return notify(
      `${file.name} is over ${MOST_CAPTURE_BYTES / 1e6} MB. Save fewer points.`,
      'error',
    );
  }
  const { readCapture } = await import('@/lib/formats/capture');
  const { decodeText } = await import('@/lib/text/decode');
  const capture = readCapture(decodeText(new Uint8Array(await file.arrayBuffer())));
  if (!capture.ok) return notify(`${file.name}: ${capture.message}`, 'error');
  const { channels } = capture;
  const { probes } = useEditor.getState().doc;
  const probe = wanted ?? probeFor(channels, probes);
  const channel = channelFor(channels, probe);
  const { times } = channels[channel];
  // An oscilloscope's zero is its trigger, which the cursor stands for here.
  const shift = times[0] < 0 ? (results().cursor ?? timeAt(viewOf(results()), 0.5)) : 0;
  useScope.setState({ overlay: { file: file.name, channels, channel, probe, shift, gain: 1 } });
  showPanel('scope');
  const clipped = channels.filter(({ values }) => values.some(Number.isNaN));
  if (clipped.length > 0) {
    notify(
      `${file.name}: ${clipped[0].name} goes over the oscilloscope’s range. Those samples are gaps, and count in no figure.`,
    );
  }
}

export function chooseCapture(probe?: string): void {
  if (useEditor.getState().doc.probes.length === 0) {
    return notify('Probe a signal first, for the capture to lie over.', 'error');
  }
  chooseFile(['.csv', '.tsv', '.txt'], (file) => overlayCapture(file, probe));
}
