import type { Level } from '@/lib/logs/schema';

/** From the bottom of the stack, where a thin layer is easiest to read. They differ in lightness as well as hue. */
export const LEVEL_LOOKS: { level: Level; label: string; colour: string; fill: number }[] = [
  { level: 'error', label: 'Error', colour: 'var(--bad)', fill: 1 },
  { level: 'warn', label: 'Warn', colour: 'light-dark(#d9930d, #edbd62)', fill: 0.8 },
  { level: 'info', label: 'Info', colour: 'var(--accent)', fill: 0.36 },
  { level: 'other', label: 'Other', colour: 'var(--edge)', fill: 0.32 },
];
