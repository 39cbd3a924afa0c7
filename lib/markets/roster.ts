import type { Board } from './board';
import { MARKET_LIMITS, type TickBatch } from './schema';

const UNKNOWN = -1;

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
  private feedNames: string[] = [];
  /** From the feed's numbers to places that are awake. */
  private readonly awake = new Int16Array(MARKET_LIMITS.scannedSymbols).fill(UNKNOWN);

  constructor(private readonly board: Board) {}

  placeOf(name: string): number | undefined {
    return this.places.get(name);
  }

  /** Each tick's place, or 65,535 where the board is full; and how many of those there are. */
  seat({ firstName, names, symbols }: TickBatch): { places: Uint16Array; unseated: number } {
    if (firstName < this.feedNames.length) {
      this.feedNames.length = firstName;
      this.awake.fill(UNKNOWN);
    }
    for (const name of names) this.feedNames.push(name);
    const { awake } = this;
    const places = new Uint16Array(symbols.length);
    let unseated = 0;
    for (let row = 0, count = symbols.length; row < count; row++) {
      let place = awake[symbols[row]];
      if (place === UNKNOWN) place = awake[symbols[row]] = this.wake(this.feedNames[symbols[row]]);
      if (place === UNKNOWN) unseated++;
      places[row] = place;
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
    if (this.retired.size > before) this.awake.fill(UNKNOWN);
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
      this.board.forget(place);
      this.evicted++;
    }
    this.names[place] = name;
    this.places.set(name, place);
    this.version++;
    return place;
  }
}
