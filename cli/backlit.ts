#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { description, version } from '../package.json';
import { COMMANDS } from './commands';
import { BAD_INPUT, Failure, NO_SOLUTION } from './shared/failure';
import { Interrupted } from './shared/interrupt';
import { printError } from './shared/print';
import { watchStreams, writeStandardOutput } from './shared/streams';

async function main(args: string[]): Promise<void> {
  const program = new Command('backlit')
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: writeStandardOutput });
  const named = COMMANDS.get(args[0]);
  for (const load of named ? [named] : COMMANDS.values()) {
    program.addCommand((await load()).command.copyInheritedSettings(program));
  }
  await program.parseAsync(args, { from: 'user' });
}

function exitStatus(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof Interrupted) return error.exitStatus();
  if (error instanceof Failure) {
    if (error.message) printError(`error: ${error.message}`);
    return error.status;
  }
  if (process.env.BACKLIT_DEBUG) throw error;
  printError(
    `error: Backlit itself failed: ${error instanceof Error ? error.message : String(error)}`,
  );
  printError('  Set BACKLIT_DEBUG=1 to see where.');
  return NO_SOLUTION;
}

watchStreams();
main(process.argv.slice(2)).catch((error: unknown) => {
  process.exitCode = exitStatus(error);
});
