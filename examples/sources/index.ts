import type { Schematic } from '../../lib/schematic/document';
import { iml204dg8String } from './iml204dg-8-string';
import { imx101jCompact, imx101uMonitor, imx102uMonitor, imx111uTv } from './innomux';
import { mp4658Monitor } from './mp4658-monitor';

/** What draws each example, by the name of its file. `npm run examples` writes them. */
export const sources: Readonly<Record<string, () => Schematic>> = {
  'mp4658-monitor': mp4658Monitor,
  'imx102u-monitor': imx102uMonitor,
  'imx111u-tv': imx111uTv,
  'imx101u-monitor': imx101uMonitor,
  'imx101j-compact': imx101jCompact,
  'iml204dg-8-string': iml204dg8String,
};
