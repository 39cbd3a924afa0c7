import { withMinus } from './numbers';
import { parseTypedNumber } from './typed-number';

const MOST_DECIMALS = 12;
/** A double's last digits are noise from arithmetic. */
const SIGNIFICANT_DIGITS = 13;
const NO_VALUE = '–';

const formats: Intl.NumberFormat[] = [];

/** The decimals that a price needs: all that it has, and two at least. */
export function decimalsOf(price: number): number {
  if (!Number.isFinite(price)) return 2;
  const [digits, power] = Number(price.toPrecision(10)).toExponential().split('e');
  return Math.min(MOST_DECIMALS + 6, Math.max(2, (digits.split('.')[1]?.length ?? 0) - Number(power)));
}

export function formatPrice(price: number | null, decimals = decimalsOf(price ?? 0)): string {
  if (price === null || !Number.isFinite(price)) return NO_VALUE;
  const size = Math.abs(price);
  if (size >= 1e15 || (size > 0 && size < 10 ** -MOST_DECIMALS)) return withMinus(price.toExponential(3));
  const digits = Math.min(decimals, 20);
  formats[digits] ??= new Intl.NumberFormat('en-US', {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
  return withMinus(formats[digits].format(price + 0));
}

/** Whole where it is whole, and otherwise with the decimals that it has, up to `digits` significant ones. */
export function formatVolume(volume: number | null, digits = SIGNIFICANT_DIGITS): string {
  if (volume === null || !Number.isFinite(volume)) return NO_VALUE;
  const rounded = volume >= 10 ** digits ? Math.round(volume) : Number(volume.toPrecision(digits));
  // 3,007.35 to five digits is 3,007.4, and not 3,007.40.
  const known = digits - 1 - Math.floor(Math.log10(Math.abs(rounded)));
  return formatPrice(rounded, Number.isInteger(rounded) ? 0 : Math.min(known, decimalsOf(rounded)));
}

export function formatChange(change: number): string {
  if (!Number.isFinite(change)) return NO_VALUE;
  const percent = Math.abs(change * 100).toFixed(2);
  return `${percent === '0.00' ? '' : change > 0 ? '+' : '−'}${percent}%`;
}

export const formatDeviation = (deviation: number, priceDecimals: number): string =>
  // What is left of zero by rounding would otherwise be shown as 1e-17.
  formatPrice(Number(deviation.toFixed(Math.min(20, priceDecimals + 2))), priceDecimals + 2);

/** A price as a person types it, or null. A point is a decimal point, as in the prices beside it: 1.085 is no thousand. */
export function parsePrice(text: string): number | null {
  return parseTypedNumber(
    text.replace(/(\.\d{3})\s*$/, (decimals) => `${decimals}0`),
    'money',
  );
}
