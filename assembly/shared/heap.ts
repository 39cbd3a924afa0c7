/** Where the kernel's static data ends and the caller's memory begins. */
export function heapBase(): usize {
  return __heap_base;
}
