import { EXPORTERS } from '../exporters';
import { reportOptions } from '../exporters/report-options';
import { openInput } from '../shared/input';
import { fileCommand, readChoice, type FileOptions } from '../shared/options';
import { checkOutputs, writeOutput } from '../shared/output';

interface ExportOptions extends FileOptions {
  readonly format: string;
  readonly output: string;
}

const FORMATS = Object.keys(EXPORTERS);

async function exportFile(path: string, options: ExportOptions): Promise<void> {
  const input = openInput(path);
  checkOutputs([options.output]);
  await writeOutput(options.output, await EXPORTERS[options.format](input, options));
}

export const command = fileCommand('export', 'write a design in another format')
  .requiredOption('--format <format>', FORMATS.join(', '), readChoice(FORMATS))
  .option('-o, --output <file>', 'the file to write; "-" is standard output', '-')
  .action(exportFile);

for (const option of reportOptions) command.addOption(option);
