import type { Warehouse } from './warehouse';

// On globalThis, because Next gives each route, and each reload in development, its own copy of a module.
export const shared = globalThis as { fanlineWarehouse?: Warehouse };

export async function closeSharedWarehouse(): Promise<void> {
  await shared.fanlineWarehouse?.close();
}
