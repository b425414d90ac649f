import type { Schematic } from '../lib/schematic/document';
import { projectFromJson } from '../lib/schematic/file';
import iml204dg8String from './iml204dg-8-string.backlit.json';
import imx101jCompact from './imx101j-compact.backlit.json';
import imx101uMonitor from './imx101u-monitor.backlit.json';
import imx102uMonitor from './imx102u-monitor.backlit.json';
import imx111uTv from './imx111u-tv.backlit.json';
import mp4658Monitor from './mp4658-monitor.backlit.json';

export interface Example {
  /** The name of its file, without the extension. */
  readonly id: string;
  readonly title: string;
  readonly description: string;
  /** The catalogue id of the chip whose application circuit it is. */
  readonly chip: string;
  /** A fresh copy each time. */
  open(): Schematic;
}

const example = (
  id: string,
  chip: string,
  file: { title: string },
  description: string,
): Example => ({
  id,
  title: file.title,
  description,
  chip,
  open: () => projectFromJson(structuredClone(file)),
});

/** The first is what a first visit opens. */
export const examples: readonly Example[] = [
  example(
    'mp4658-monitor',
    'mp4658',
    mp4658Monitor,
    'One flyback for four LED strings and 5 V, steered through an optocoupler.',
  ),
  example(
    'imx102u-monitor',
    'imx102u',
    imx102uMonitor,
    'One transformer, steered pulse by pulse to 5 V and to four LED strings.',
  ),
  example(
    'imx111u-tv',
    'imx111u',
    imx111uTv,
    'Three regulated outputs from one transformer: 5 V, 12 V and one large string.',
  ),
  example(
    'imx101u-monitor',
    'imx101u',
    imx101uMonitor,
    '5 V and one string of 400 mA on four ganged sinks.',
  ),
  example(
    'imx101j-compact',
    'imx101j',
    imx101jCompact,
    'A smaller supply for 5 V and one string, around the QFN package.',
  ),
  example(
    'iml204dg-8-string',
    'iml204dg',
    iml204dg8String,
    'Eight strings on two cascaded drivers, and 5 V, from one transformer.',
  ),
];
