// Options, futures, CFDs and bonds: none is the share whose ticker it may carry, and none is worth quantity × price.

/** What a row says that it holds. */
export interface Terms {
  symbol: string;
  name: string;
  assetClass: string;
  /** The column of sides, which may say "Call" or "Put". */
  side: string;
  expiry: string;
  strike: string;
  quantity?: number;
  price?: number;
  value?: number;
  multiplier?: number;
  cells: string[];
}

export interface Contract {
  kind: 'option' | 'future' | 'cfd' | 'bond' | 'other';
  symbol: string;
  /** What one unit is worth, in prices. */
  multiplier: number;
}

const SHARE_TICKER = /^[A-Z]{1,5}([./ -][A-Z])?$/;
/** Not a maturity in years. */
const DAY = /^\w+\W+\w+\W+\d\d|^\d{8}$/;
const RIGHT = /^(call|put)$/i;
const OPTION_CLASS = /^(opt|fop)$|(^|equity|index|stock|futures?)[ _]?options?( on .*)?$/i;
/** A date and a strike: ALD270115C120, "ALD 15JAN27 120 C" or "ALD JAN 15 2027 $120 CALL". */
const OPTION_TEXT = /\d{6}[CP]\d|\d\d \$?[\d.]+ (C|P|CALL|PUT)( [[@].*)?$/;
const FUTURE_CLASS = /^(fut|futures?)$/i;
/** "/ESZ6", and Trader Workstation's "ES Jun19'20 @GLOBEX". */
const FUTURE_TEXT = /^\/[A-Z\d]{2,7}(:\w+)?$|^[A-Z\d]+ (\(\w+\) )?[A-Z][a-z]{2}\d\d'\d\d( @\w+)?$/;
/** "CFDs", Flex's "FXCFD" and Saxo's "CfdOnStock". */
const CFD_CLASS = /\b(fx)?cfd(s?\b|on)|contracts? for differences?|spread ?bet/i;
/** Beside another word: CFD alone has been a fund's ticker. */
const CFD_TEXT = /\S[ ._-]\(?CFD\b|^CFD[ :_-]+\S/;
const BOND_CLASS = /\b(bonds?|bills?|fixed income|treasur(y|ies))\b/i;
const COUPON = /\d ?%/;
const SHARES_IN_OPTION = 100;
const BOND_DENOMINATION = 1000;
/** Prices outside this range are not percents of a face value. */
const PAR_RANGE = [20, 200];

export function contractOf(terms: Terms): Contract | undefined {
  const { symbol, name, assetClass, side, strike, quantity, price = 0, value, multiplier, cells } = terms;
  const expiry = DAY.test(terms.expiry) ? terms.expiry : '';
  if (CFD_CLASS.test(assetClass) || CFD_CLASS.test(side) || CFD_TEXT.test(symbol) || CFD_TEXT.test(name))
    return { kind: 'cfd', symbol, multiplier: multiplier ?? 1 };
  const isTicker = SHARE_TICKER.test(symbol);
  const isNamed = OPTION_TEXT.test(name);
  const hasStrike = expiry !== '' && /[1-9]/.test(strike);
  // A fund that writes options may be classed with them, but is worth its shares × their price.
  const isShares = !quantity || Math.abs((value ?? NaN) / (quantity * price)) < 2;
  const isClassed = OPTION_CLASS.test(assetClass) && !isShares;
  if (isNamed || hasStrike || isClassed || OPTION_TEXT.test(symbol) || RIGHT.test(side)) {
    const right = cells.find((cell) => RIGHT.test(cell)) ?? 'option';
    const spelled = isNamed ? name : [symbol, expiry, strike, right].filter(Boolean).join(' ');
    return {
      kind: 'option',
      symbol: isTicker ? spelled : symbol,
      multiplier: multiplier ?? SHARES_IN_OPTION,
    };
  }
  const isFuture = FUTURE_CLASS.test(assetClass) && (!isTicker || expiry !== '' || (multiplier ?? 1) !== 1);
  if (quantity && (isFuture || FUTURE_TEXT.test(symbol) || FUTURE_TEXT.test(cells[0])))
    return { kind: 'future', symbol, multiplier: multiplier ?? 1 };
  if (multiplier !== undefined && multiplier !== 1) return { kind: 'other', symbol, multiplier };
  if (!expiry && (isTicker || !(BOND_CLASS.test(assetClass) || COUPON.test(name || symbol))))
    return undefined;
  const isFaceValue =
    (quantity ?? NaN) % BOND_DENOMINATION === 0 && price > PAR_RANGE[0] && price < PAR_RANGE[1];
  return {
    kind: 'bond',
    symbol: isTicker ? `${symbol} due ${expiry}` : symbol,
    multiplier: isFaceValue ? 0.01 : 1,
  };
}
