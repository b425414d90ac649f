import type { Schematic } from '../lib/schematic/document';
import { projectFromJson } from '../lib/schematic/file';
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
];
