import {
  defaultHorzScaleBehavior,
  TickMarkType,
  type ChartOptions,
  type Mutable,
  type Time,
  type TimeScalePoint,
} from 'lightweight-charts';
import { formatClock, formatDayAndMonth } from '@/lib/format/dates';

const onWall = (second: number): number => second - 60 * new Date(second * 1000).getTimezoneOffset();

/**
 * The library marks round hours and new days by UTC. This marks them by the viewer's clock as it stood at each
 * candle. The candles keep their true times: shifted ones would run backwards when summer time ends.
 */
export class LocalTimeScale extends defaultHorzScaleBehavior() {
  override options(): ChartOptions {
    return super.options() as ChartOptions;
  }

  override fillWeightsForPoints(points: readonly Mutable<TimeScalePoint>[], from: number): void {
    // A point is weighed against the one before it.
    const first = Math.max(0, from - 1);
    const shifted = points.slice(first).map((point) => ({
      ...point,
      time: this.convertHorzItemToInternal(onWall(this.key(point.time)) as Time),
    }));
    super.fillWeightsForPoints(shifted, from - first);
    for (let at = from; at < points.length; at++) points[at].timeWeight = shifted[at - first].timeWeight;
  }
}

export function formatTick(time: Time, type: TickMarkType): string {
  const at = (time as number) * 1000;
  if (type === TickMarkType.TimeWithSeconds) return formatClock(at);
  return type === TickMarkType.Time ? formatClock(at).slice(0, 5) : formatDayAndMonth(at);
}
