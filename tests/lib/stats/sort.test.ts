import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortDoubles } from '@/lib/stats/sort';

const near = (value: number) => fc.nat(40).map((steps) => value * (1 + steps * Number.EPSILON));

test('doubles of any sign and size, and runs that differ only in their last bits, sort as the built-in does', () => {
  const value = fc.oneof(
    fc.double({ noNaN: true }),
    near(12.5),
    near(-12.5),
    fc.integer({ min: -3, max: 3 }),
  );
  fc.assert(
    fc.property(fc.array(value, { maxLength: 300, size: 'max' }), (values) => {
      const inside = Float64Array.of(7, ...values, -7);
      sortDoubles(inside.subarray(1, -1));
      expect([...inside]).toEqual([7, ...Float64Array.from(values).sort(), -7]);
    }),
  );
});
