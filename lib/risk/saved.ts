import * as z from 'zod/mini';
import { Shelf } from '../state/shelf';

const savedSchema = z.object({ version: z.literal(1), code: z.string() });

export const DRAFT = 'draft';
export const savedPython = new Shelf('python', 1, (stored) => savedSchema.parse(stored));
