import type { Command } from 'commander';
import { withReadingFlags } from '../reading-flags';

export function register(program: Command, home: URL): void {
  withReadingFlags(program.command('forecast'))
    .description('project a portfolio by Monte Carlo simulation')
    .argument('<scenario>', 'a scenario file (JSON)')
    .option('--history <file>', 'a file of dated prices or returns')
    .option('--json', 'print one JSON object')
    .action(async (file: string, options) => (await import('../forecast')).forecast(home, file, options));
}
