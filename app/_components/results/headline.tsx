import type { ReactElement, ReactNode } from 'react';
import styles from './headline.module.css';
import layout from '../layout/layout.module.css';

export interface Stat {
  label: string;
  value: string;
  note?: ReactNode;
}

interface HeadlineProps {
  /** What the figures are about, with any badges. */
  context: ReactNode;
  lead: string;
  figure: string;
  /** In full, where the figure is rounded. */
  exact?: string;
  detail: ReactNode;
  stats: Stat[];
  stale?: boolean;
  /** Leaves more of the height to what is below. */
  compact?: boolean;
}

export const NO_FIGURE = '–';

/** The answer, in words and one large figure. */
export function Headline({
  context,
  lead,
  figure,
  exact,
  detail,
  stats,
  stale,
  compact,
}: HeadlineProps): ReactElement {
  return (
    <section className={`${layout.panel} ${compact ? styles.compact : ''}`} aria-label="Answer">
      <div className={`${styles.headline} ${stale ? styles.stale : ''}`}>
        <div className={`row ${styles.context}`}>{context}</div>
        <div className={styles.answer}>
          <p>{lead}</p>
          <p className={styles.figure} data-testid="figure" title={exact}>
            {figure}
          </p>
          <p className="muted">{detail}</p>
        </div>
        <dl className={styles.stats}>
          {stats.map(({ label, value, note }) => (
            <div key={label} className={styles.stat}>
              <dt>{label}</dt>
              <dd data-testid={label}>{value}</dd>
              {note && <dd className="small">{note}</dd>}
            </div>
          ))}
        </dl>
      </div>
    </section>
  );
}
