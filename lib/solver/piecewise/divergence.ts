import { formatValue } from '../../units';
import { SolverError } from '../run';
import type { System } from './system';
import type { Workspace } from './workspace';

/** When the kernel gives up, the states above this size are taken for the cause. */
const DIVERGED = 1e13;

/** Returns the error that names the parts whose states have grown without limit. */
export function divergence(
  { independents, integrals, graph }: System,
  workspace: Workspace,
): SolverError {
  const owners = [
    ...independents.map(({ element }) => element.part),
    ...integrals.map(({ node }) => graph.partOf(node)),
  ];
  const parts = [...new Set(owners.filter((_, k) => !(Math.abs(workspace.state[k]) < DIVERGED)))];
  const when = formatValue(workspace.time, 's', 4);
  const message = `By ${when}, what ${parts.join(', ')} ${parts.length > 1 ? 'hold' : 'holds'} has grown without limit.`;
  return new SolverError('runaway', message, parts);
}
