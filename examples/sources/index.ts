import type { Schematic } from '../../lib/schematic/document';
import { mp4658Monitor } from './mp4658-monitor';

/** What draws each example, by the name of its file. `npm run examples` writes them. */
export const sources: Readonly<Record<string, () => Schematic>> = {
  'mp4658-monitor': mp4658Monitor,
};
