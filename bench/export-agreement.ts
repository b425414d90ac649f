import { compareExport } from '../lib/analysis/testing/export-agreement';

const TOLERANCE = 0.02;
const scenario = { set: [], opens: 50e-3, stop: 70e-3, margin: 5e-3 };
const { ours, theirs } = compareExport(scenario, 3600);

const rows = Object.entries(ours).map(([name, value]) => {
  const difference = (value ?? NaN) / theirs[name] - 1;
  if (!(Math.abs(difference) <= TOLERANCE)) process.exitCode = 1;
  return {
    name,
    backlit: value?.toPrecision(6),
    ngspice: theirs[name],
    '%': (100 * difference).toFixed(3),
  };
});
console.table(rows);
