/** The host's correctly rounded reading of a decimal, for the few that `toFloat` cannot settle. */
export declare function exactNumber(start: usize, end: usize): f64;
