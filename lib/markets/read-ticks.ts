import { InputError } from '../errors';
import { checkSyntax, utf8 } from '../feed/scanner';
import { decodeText } from '../files/decode';
import { formatCount } from '../format/numbers';
import { TickScanner } from './scanner';
import { MARKET_LIMITS, type TickBatch } from './schema';
import { tradesAsJson, type TradeOptions } from './trades-csv';

export interface TickFile {
  ticks: TickBatch;
  warnings: string[];
}

const NEEDS =
  'A tick needs a symbol, a finite price, a volume of zero or more, and a timestamp from 1970 to 2099.';

/** Reads JSON, JSON lines, Phoenix frames or a CSV of trades, all through the one scanner. */
export function readTicks(
  module: WebAssembly.Module,
  bytes: Uint8Array,
  options: TradeOptions = {},
): TickFile {
  const text = decodeText(bytes, options.encoding);
  const isJson = /^\s*\[|^\s*\{|\n\{"/.test(text.slice(0, 4096));
  const { json, warnings } = isJson ? { json: text, warnings: [] } : tradesAsJson(text, options);
  const input = utf8.encode(json);
  const { report, ...ticks } = new TickScanner(module).scan(input, options.symbol);
  warnings.push(...checkSyntax(input, report));
  if (ticks.names.length === MARKET_LIMITS.scannedSymbols)
    throw new InputError(
      `The file has too many symbols. The limit is ${formatCount(MARKET_LIMITS.scannedSymbols - 1)}.`,
    );
  if (report.rejected > 0) {
    const unnamed = report.accepted === 0 && !json.includes('"symbol"') && options.symbol === undefined;
    if (unnamed && json.includes('"price"'))
      throw new InputError('The file does not name its symbol. Give it with --symbol NAME.', 'symbol');
    const share = `${formatCount(report.rejected)} of ${formatCount(report.rejected + report.accepted)}`;
    warnings.push(`Rejected ${share} ticks. ${NEEDS}`);
  }
  return { ticks: { ...ticks, rejected: report.rejected + report.badLines, unreadable: 0 }, warnings };
}
