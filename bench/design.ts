// Thirty seeded specifications: each is designed, started at both ends of its mains, and reviewed.
// Arguments narrow it: `npm run bench:design -- MP4658 7`. SEED gives another thirty.
import { reviewProject } from '../lib/analysis/review';
import { coldStart } from '../lib/design/testing/cold-start';
import { designed, nameOf, seededSpecifications } from '../lib/design/testing/specifications';

const asked = process.argv.slice(2);
const chosen = [...seededSpecifications(30, Number(process.env.SEED ?? 1)).entries()].filter(
  ([index, { controller }]) =>
    asked.length === 0 || asked.includes(controller) || asked.includes(String(index)),
);

const totals = { held: 0, warnings: 0, error: 0, milliseconds: 0 };
for (const [index, specification] of chosen) {
  const before = process.cpuUsage();
  const design = designed(specification);
  const { user, system } = process.cpuUsage(before);
  const milliseconds = Math.round((user + system) / 1e3);

  const starts = [specification.mains.min, specification.mains.max].map((volts) =>
    coldStart(design, volts),
  );
  const error = Math.max(...starts.map((start) => start.error));
  const troubles = starts.flatMap((start) => start.troubles);
  const findings = (await reviewProject(design.project)).findings.filter(
    ({ severity }) => severity !== 'note',
  );
  const holds =
    error <= 0.03 &&
    troubles.length === 0 &&
    findings.every(({ severity }) => severity !== 'error');

  console.log(
    `${index} ${holds ? 'holds' : 'FAILS'}: ${nameOf(specification)}; ${(100 * error).toFixed(2)}% off; designed in ${milliseconds} ms`,
  );
  for (const trouble of troubles) console.log(`    ${trouble}`);
  for (const { severity, message } of findings) console.log(`    ${severity}: ${message}`);
  totals.held += Number(holds);
  totals.warnings += findings.filter(({ severity }) => severity === 'warning').length;
  totals.error = Math.max(totals.error, error);
  totals.milliseconds = Math.max(totals.milliseconds, milliseconds);
}
console.log(
  `${totals.held} of ${chosen.length} hold, with ${totals.warnings} warnings. Largest error: ${(100 * totals.error).toFixed(2)}%. Slowest design: ${totals.milliseconds} ms of CPU.`,
);
process.exitCode = totals.held === chosen.length ? 0 : 1;
