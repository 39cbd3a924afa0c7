import { listSome } from '../../format/numbers';
import { markOfAmount, markOfHeader, markOfName, markOfNote, meaningsOf, PENCE } from '../cells/currency';
import { withoutMoneyUnit } from '../cells/money-unit';

export interface CurrencyFinding {
  /** An ISO 4217 code. Absent where the file shows none, or several. */
  currency?: string;
  /** Every currency that it shows. */
  all: string[];
  warnings: string[];
}

/** A column of labels that are no currencies at all cannot fill the memory. */
const MOST_MARKS = 200;

/** Gathers what a file says of the currency of some amounts, and weighs it. */
export class CurrencyEvidence {
  private readonly ofAmounts = new Set<string>();
  private readonly ofHeader = new Set<string>();
  private readonly named = new Set<string>();

  /** A cell such as "€12.50". */
  amount(cell: string): this {
    return this.add(this.ofAmounts, markOfAmount(cell));
  }

  /** A cell of a column of currencies. One that ISO does not list, such as BTC, still differs from the rest. */
  name(cell: string): this {
    return this.add(this.named, markOfName(cell) ?? /^[A-Z]{3,4}$/.exec(cell)?.[0]);
  }

  /** The header over the amounts. */
  header(label: string): this {
    return this.add(this.ofHeader, markOfHeader(label) ?? markOfHeader(withoutMoneyUnit(label).trim()));
  }

  /** A title or note of the table. */
  note(text: string): this {
    return this.add(this.named, markOfNote(text));
  }

  /**
   * A header outranks notes and a column of currencies: beside "Value (EUR)", such a column says what each row was before it was converted.
   *
   * @param subject What the warnings speak of, in the plural.
   */
  finding(subject = 'The amounts'): CurrencyFinding {
    const isSettled = [...this.ofHeader].some((mark) => meaningsOf(mark).length === 1);
    const marks = [...this.ofHeader, ...this.ofAmounts, ...(isSettled ? [] : this.named)];
    const certain = marks.flatMap((mark) => {
      const meanings = meaningsOf(mark);
      return meanings.length > 1 ? [] : [meanings[0] ?? mark];
    });
    const open = marks.filter(
      (mark) => meaningsOf(mark).length > 1 && !meaningsOf(mark).some((code) => certain.includes(code)),
    );
    const all = [...new Set([...certain, ...open.map((mark) => meaningsOf(mark)[0])])];
    if (all.length > 1) {
      const warning = `${subject} are in more than one currency (${listSome(all)}), and are used without being converted.`;
      return { all, warnings: [warning] };
    }
    if (all[0] === PENCE)
      return { all, warnings: [`${subject} are in pence, and are not converted to pounds.`] };
    if (all.length === 0 || meaningsOf(all[0]).length === 0) return { all, warnings: [] };
    // Dollars of any kind are shown with the sign that the file has, so that guess misleads no one.
    const doubt = open.find((mark) => mark !== '$');
    const warnings = doubt
      ? [
          `${subject} are marked "${doubt}", which can mean ${meaningsOf(doubt).join(' or ')}. They are taken as ${all[0]} unless you set the currency.`,
        ]
      : [];
    return { currency: all[0], all, warnings };
  }

  private add(marks: Set<string>, mark?: string): this {
    if (mark && marks.size < MOST_MARKS) marks.add(mark);
    return this;
  }
}
