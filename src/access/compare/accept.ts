const KEY = /\[(?:\d+|"(?:[^"\\]|\\.)*")\]/g;

/**
 * Whether an address matches any pattern. `*` stands for any text, and every other character for itself. A pattern
 * without keys also matches each instance of `count` and `for_each`.
 */
export function addressMatcher(patterns: readonly string[]): (address: string) => boolean {
  return (address) =>
    patterns.some((pattern) => matches(pattern, address) || matches(pattern, address.replace(KEY, '')));
}

function matches(pattern: string, address: string): boolean {
  const [start = '', ...parts] = pattern.split('*');
  const end = parts.pop();
  if (end === undefined) return pattern === address;
  let position = address.startsWith(start) ? start.length : Infinity;
  for (const part of parts) {
    const found = address.indexOf(part, position);
    position = found < 0 || position === Infinity ? Infinity : found + part.length;
  }
  return position <= address.length - end.length && address.endsWith(end);
}
