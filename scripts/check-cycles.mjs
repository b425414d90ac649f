// Fails if files, or folders, import each other in a circle. Every directory counts by itself, so a
// folder and its own subfolder may not import each other either. dependency-cruiser's folder rule
// allows that, since it counts a subfolder as part of its parent, so only its graph is used here.
// Usage: npm run check:cycles
import { dirname } from 'node:path/posix';
import { cruise } from 'dependency-cruiser';

const FOLDERS = ['api', 'app', 'cli', 'components', 'examples', 'lib'];

const { output } = await cruise(FOLDERS, {
  includeOnly: `^(${FOLDERS.join('|')})/.*\\.tsx?$`,
  // A test may use whatever it needs, since the product does not import it.
  exclude: '\\.test\\.|/testing/',
  // An import of a type counts too, because a reader has to follow it all the same.
  tsPreCompilationDeps: true,
  ruleSet: { options: { tsConfig: { fileName: 'tsconfig.json' } } },
});
const imports = output.modules.flatMap(({ source, dependencies }) =>
  dependencies.map(({ resolved }) => ({ from: source, to: resolved })),
);

/** The imports that lie on a cycle, where `nodeOf` says what a file is part of. */
function importsInCycles(nodeOf) {
  const crossing = imports.filter(({ from, to }) => nodeOf(from) !== nodeOf(to));
  const targets = new Map();
  for (const { from, to } of crossing) {
    targets.set(nodeOf(from), (targets.get(nodeOf(from)) ?? new Set()).add(nodeOf(to)));
  }
  const leadsTo = (start, end) => {
    // Iterating over a Set also visits what is added on the way.
    const reached = new Set([start]);
    for (const node of reached) targets.get(node)?.forEach((target) => reached.add(target));
    return reached.has(end);
  };
  return crossing.filter(({ from, to }) => leadsTo(nodeOf(to), nodeOf(from)));
}

for (const [nodes, nodeOf] of Object.entries({ files: (file) => file, folders: dirname })) {
  const found = importsInCycles(nodeOf);
  if (found.length === 0) {
    console.log(`ok      No cycle between ${nodes}, in ${imports.length} imports.`);
    continue;
  }
  console.log(`FAILED  These imports make a cycle between ${nodes}:`);
  for (const { from, to } of found) console.log(`  ${from} → ${to}`);
  process.exitCode = 1;
}
