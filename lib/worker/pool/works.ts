import { faultWork } from '../../analysis/faults/work';
import { runWork } from '../../analysis/runs';
import type { AnyWork } from './serve';

/** All that the pool's workers can do. */
export const WORKS: readonly AnyWork[] = [faultWork, runWork];
