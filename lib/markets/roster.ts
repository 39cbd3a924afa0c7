import type { Board } from './board';
import { MARKET_LIMITS, type TickBatch } from './schema';

const UNKNOWN = -1;

/** The hot loop. Returns the first row whose symbol is not awake. */
function seatKnown(symbols: Uint16Array, awake: Int16Array, places: Uint16Array, from: number): number {
  const count = symbols.length;
  for (let row = from; row < count; row++) {
    const place = awake[symbols[row]];
    if (place < 0) return row;
    places[row] = place;
  }
  return count;
}

/** Gives each symbol a place on the board, and takes places back so that memory follows the symbols that trade. */
export class Roster {
  /** By place. */
  readonly names: string[] = [];
  /** Rises whenever `names` changes. */
  version = 0;
  /** Symbols whose session was dropped to make room. */
  evicted = 0;
  private readonly places = new Map<string, number>();
  /** Places without cells, the longest quiet first. */
  private readonly retired = new Set<number>();
  private seats = new Uint16Array(0);
  private feedNames: string[] = [];
  /** From the feed's numbers to places that are awake. */
  private readonly awake = new Int16Array(MARKET_LIMITS.scannedSymbols).fill(UNKNOWN);
  /** How many of the feed's first numbers are their own places. */
  private alike = 0;

  constructor(private readonly board: Board) {}

  placeOf(name: string): number | undefined {
    return this.places.get(name);
  }

  /** Each tick's place, or 65,535 where the board is full, and how many of those there are. It lasts until the next call. */
  seat({ firstName, names, symbols }: TickBatch): { places: Uint16Array; unseated: number } {
    if (firstName < this.feedNames.length) {
      this.feedNames.length = firstName;
      this.forgetSeats();
    }
    for (const name of names) this.feedNames.push(name);
    // Both number symbols by first sight, so for a viewer who has seen every batch there is nothing to translate.
    while (this.awake[this.alike] === this.alike) this.alike++;
    if (this.alike === this.feedNames.length) return { places: symbols, unseated: 0 };

    if (this.seats.length < symbols.length) this.seats = new Uint16Array(symbols.length);
    const places = this.seats.subarray(0, symbols.length);
    let unseated = 0;
    for (
      let row = seatKnown(symbols, this.awake, places, 0);
      row < symbols.length;
      row = seatKnown(symbols, this.awake, places, row + 1)
    ) {
      const place = this.wake(this.feedNames[symbols[row]]);
      places[row] = this.awake[symbols[row]] = place;
      if (place === UNKNOWN) unseated++;
    }
    return { places, unseated };
  }

  /** `spared` places have ticks still to be added. */
  retireQuiet(spared: Uint16Array): void {
    const before = this.retired.size;
    const waiting = new Set(spared);
    for (let place = 0; place < this.names.length; place++)
      if (!this.retired.has(place) && !waiting.has(place) && this.board.retire(place))
        this.retired.add(place);
    if (this.retired.size > before) this.forgetSeats();
  }

  private forgetSeats(): void {
    this.awake.fill(UNKNOWN);
    this.alike = 0;
  }

  private wake(name: string): number {
    const known = this.places.get(name);
    if (known !== undefined && !this.retired.has(known)) return known;
    const place = known ?? this.admit(name);
    if (place === UNKNOWN) return UNKNOWN;
    this.retired.delete(place);
    this.board.wake(place);
    return place;
  }

  private admit(name: string): number {
    let place = this.names.length;
    if (place === MARKET_LIMITS.symbols) {
      if (this.retired.size === 0) return UNKNOWN;
      [place] = this.retired;
      this.places.delete(this.names[place]);
      this.evicted++;
    }
    this.board.begin(place);
    this.names[place] = name;
    this.places.set(name, place);
    this.version++;
    return place;
  }
}
