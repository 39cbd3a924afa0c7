import { DAY_MS, isoDate } from '../calendar';
import { InputError } from '../errors';
import { crossesDateLine, parseGrid } from './grid';
import { HEATMAP_LIMITS, type Filter, type Grid } from './schema';

export interface StreamRequest {
  grid: Grid;
  filter: Filter;
}

const PARAMETERS = ['bounds', 'grid', 'from', 'to', 'category'];

/** NaN unless the text is a real date as YYYY-MM-DD. */
export function dayOfIso(text: string): number {
  const day = /^[12]\d{3}-\d\d-\d\d$/.test(text) ? Date.parse(text) / DAY_MS : NaN;
  return !Number.isNaN(day) && isoDate(day) === text ? day : NaN;
}

export function formatStreamRequest({ grid, filter }: StreamRequest): URLSearchParams {
  const east = crossesDateLine(grid) ? grid.east - 360 : grid.east;
  const query = new URLSearchParams({
    bounds: [grid.west, grid.south, east, grid.north].join(),
    grid: `${grid.width}x${grid.height}`,
  });
  if (filter.from !== null) query.set('from', isoDate(filter.from));
  if (filter.to !== null) query.set('to', isoDate(filter.to));
  if (filter.category !== null) query.set('category', filter.category);
  return query;
}

export function parseStreamRequest(query: URLSearchParams): StreamRequest {
  // A misspelt filter must not pass for no filter.
  const unknown = [...query.keys()].find((name) => !PARAMETERS.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`"${unknown.slice(0, 40)}" is not a parameter. Use ${PARAMETERS.join(', ')}.`);
  }
  const grid = parseGrid(query.get('bounds') ?? '', query.get('grid') ?? '', HEATMAP_LIMITS.requestCells);
  const [from, to] = ['from', 'to'].map((name) => {
    const day = query.has(name) ? dayOfIso(query.get(name)!) : null;
    if (Number.isNaN(day)) throw new InputError(`${name}: give a date as YYYY-MM-DD.`);
    return day;
  });
  if (from !== null && to !== null && from > to) throw new InputError('from: it must not be after "to".');
  return { grid, filter: { category: query.get('category'), from, to } };
}
