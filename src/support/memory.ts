import { getHeapStatistics } from 'node:v8';
import { InputError } from './errors';

const MOST_OF_HEAP = 0.8;
const CALLS_BETWEEN_LOOKS = 64;
let calls = 0;

/**
 * For loops whose result can be far larger than their input, so that no limit on the input bounds it.
 * Node would otherwise end the process with a native stack trace.
 */
export function refuseWhenHeapIsFull(): void {
  if (++calls % CALLS_BETWEEN_LOOKS !== 0) return;
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (used < limit * MOST_OF_HEAP) return;
  throw new InputError(
    'This is too large for the memory that Node has. Split the change, or raise NODE_OPTIONS=--max-old-space-size.',
  );
}
