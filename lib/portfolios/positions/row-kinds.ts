// Which rows of a list of positions are cash, and which only sum up others.

const MAJOR = 'USD|EUR|GBP|CHF|CAD|AUD|JPY|NZD|HKD|SGD';
const CASH_CLASS =
  /^(cash( (and|&) (money market|cash .*|equivalents?)| collateral.*| equivalents?)?|money market( funds?)?|barmittel|geldmarkt|(外貨)?預り金)$/i;
const CASH_LABEL = new RegExp(
  `^(\\$+cash\\$*|(${MAJOR})[ _:-]cash|cash[ _:-]+\\(?(${MAJOR})\\)?|cash&other|cur:\\w{3}|(total |net |core |futures |other )?cash (and|&|balance|sweep|account|reserves?|equivalents?|position|collateral)(\\W.*)?|(total|net|core|futures) cash|money market|(bank )?sweep( .*)?|u\\.?s\\.? dollars?|liquiditat|liquidität|barmittel|bargeld|liquidités)$`,
  'i',
);
/** What a fund is owed, less what it owes. */
const OTHER_ASSETS =
  /^(net (other|current) assets|other (assets|payables?|receivables?)\W.*(liabilities|payables?|receivables?))\b/i;
/** Each of these is also the ticker of a share or a fund. */
const MAYBE_CASH = new RegExp(`^(cash|${MAJOR})$`, 'i');
const CASH_WORDS = /\b(cash|dollars?|euro|sterling|francs?|yen|currency|balance|sweep)\b/i;
const MONEY_FUND =
  /money (market|mkt)|\b(fdic|insured) .*deposit|\bsweep\b|\bsettlement fund\b|\bdeposit progr|\b(govt?|government|treasury|trsy|prime) (cash|oblig)/i;
/** Nasdaq keeps five letters that end in XX for money-market funds, and Fidelity stars an account's core position. */
const MONEY_FUND_SYMBOL = /^[A-Z]{3}XX$|\*\*$/;
const TOTAL =
  /^((account|accounts|positions?|portfolio|grand|sub|overall)[ -]?)?totals?( (\(.*\)|in \w{3}|for .*|account|portfolio|holdings|positions|assets|securities|investments|stocks|(market |account |portfolio )?value))?:?$|^(sub|sous)[ -]?totals?\b|^total (usd|eur|gbp|chf|cad|aud)$|^(sum|(zwischen)?summe|(depot-?)?gesamt(summe|wert)?|depotwert|totaal|totale|totalt|sous-total):?$/i;
/** Funds are called "Total Bond" too, so these words alone prove nothing. */
const TOTAL_WORD = /\b(total[set]?|totaal|sum|summe|gesamt\w*|net (value|worth|assets|liquidation))\b/i;

export const isPending = (label: string): boolean => /^pending\s+activity$/i.test(label);
export const isTotal = (label: string): boolean => TOTAL.test(label);
export const mentionsTotal = (label: string): boolean => TOTAL_WORD.test(label);

export function isCashRow(symbol: string, name: string, assetClass: string, price?: number): boolean {
  if (
    CASH_CLASS.test(assetClass) ||
    CASH_LABEL.test(symbol) ||
    isPending(symbol) ||
    OTHER_ASSETS.test(name || symbol)
  )
    return true;
  const isAtPar = price === undefined || price === 1;
  if (MAYBE_CASH.test(symbol))
    return name && name !== symbol ? CASH_WORDS.test(name) && (isAtPar || price === 100) : isAtPar;
  return isAtPar && (MONEY_FUND_SYMBOL.test(symbol) || MONEY_FUND.test(name || symbol));
}
