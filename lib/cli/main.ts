#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import packageJson from '../../package.json' with { type: 'json' };
import { isInputError, messageOf } from '../errors';
import { isChoiceName } from '../files/schema';
import { answersFor, withReadingFlags } from './reading-flags';

const BAD_INPUT = 2;
const home = new URL('..', import.meta.url);

const program = new Command('fanline')
  .description(packageJson.description)
  .version(packageJson.version)
  .exitOverride();

// Each command is loaded when it runs, so that none pays for another's libraries.
program
  .command('serve', { isDefault: true })
  .description('serve the dashboard')
  .option('--port <number>', 'the port to listen on', process.env.PORT ?? '3000')
  .option('--host <address>', 'the address to listen on', '127.0.0.1')
  .allowExcessArguments()
  .action(async (options, { args }: Command) => {
    if (args.length > 0) program.error(`error: unknown command '${args[0]}'. See fanline --help.`);
    await (await import('./serve')).serve(home, options);
  });

withReadingFlags(program.command('forecast'))
  .description('project a portfolio by Monte Carlo simulation')
  .argument('<scenario>', 'a scenario file (JSON)')
  .option('--history <file>', 'a CSV of dated prices or returns')
  .option('--json', 'print one JSON object')
  .action(async (file: string, options) => (await import('./forecast')).forecast(home, file, options));

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  const field = isInputError(error) ? error.field : undefined;
  console.error(`fanline: ${messageOf(error)}${isChoiceName(field) ? ` ${answersFor(field)}` : ''}`);
  return isInputError(error) ? BAD_INPUT : 1;
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', () => process.exit());
await program.parseAsync().catch((error: unknown) => (process.exitCode = report(error)));
