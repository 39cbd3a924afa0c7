// Which side of a trade took the other's price. A file's column is known by the names that a feed's key may have.
import type { Roles, SampleColumn } from '../../ingest/columns/sample';

const TAKER_NAME = /^((taker|aggressor|trade)side|aggressor|tks|side|direction|buysell)$/;
const MAKER_NAME = /^(makerside|(is)?buyer(is)?maker|m)$/;
/** Beside these, a bare "side" is the maker's on Coinbase, and may be the taker's elsewhere. */
const COINBASE_NAME = /^(makerorderid|productid)$/;
const VAGUE_NAME = /^(s|type|action)$/;

const plainName = ({ name }: SampleColumn): string => name.toLowerCase().replace(/[^a-z]/g, '');

/** 1 for a purchase, -1 for a sale, and else 0. "A" is the asking side, as Databento writes it beside "B". */
export const takerSide = (cell: string): number =>
  /^(b|buy|bought)$/i.test(cell) ? 1 : /^(s|a|sell|sold)$/i.test(cell) ? -1 : 0;

/** The taker's side, from the maker's. True means that the buyer was the maker. */
export const oppositeOfMaker = (cell: string): number =>
  /^(true|bid)$/i.test(cell) ? -1 : /^(false|ask)$/i.test(cell) ? 1 : 0 - takerSide(cell);

export function findSides(free: SampleColumn[], all: SampleColumn[]): Roles<'side' | 'maker-side'> {
  const isOpen = all.some((column) => COINBASE_NAME.test(plainName(column)));
  const find = (name: RegExp, fits: (cells: string[]) => boolean): SampleColumn | undefined =>
    free.find(
      (column) =>
        name.test(plainName(column)) && !(isOpen && plainName(column) === 'side') && fits(column.cells),
    );
  const side = find(TAKER_NAME, (cells) => cells.some(takerSide));
  if (side) return { side };
  const maker = find(MAKER_NAME, (cells) => cells.some(oppositeOfMaker));
  if (maker) return { 'maker-side': maker };
  return {
    side: find(VAGUE_NAME, (cells) => cells.length > 0 && cells.every((cell) => /^(buy|sell)$/i.test(cell))),
  };
}
