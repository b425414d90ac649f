import { compareExport } from '../lib/analysis/testing/export-agreement';
import { printAgreement } from './support/agreement';

const TOLERANCE = 0.02;
const scenario = { set: [], opens: 50e-3, stop: 70e-3, margin: 5e-3 };
printAgreement([{ example: 'mp4658-monitor', ...compareExport(scenario, 3600) }], TOLERANCE);
