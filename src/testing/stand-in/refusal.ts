/** An answer other than success. `details` join `message` in the response body. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly details: Readonly<Record<string, unknown>> = {},
  ) {
    super(message);
  }
}

export function found<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Refusal(404, `${what} not found`);
  return value;
}

/** Grafana leaves this to its database, whose columns have these lengths. */
export function refuseLong(what: string, text: string, longest: number): void {
  if ([...text].length > longest)
    throw new Refusal(400, `The ${what} is longer than ${longest} characters. Shorten it.`);
}
