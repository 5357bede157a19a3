import { InputError } from '../../../support/errors';
import type { StandInFault } from '../props';

/** The faults still to come, oldest first. */
export class Faults {
  private readonly pending: { readonly fault: StandInFault; left: number }[] = [];

  add(fault: StandInFault): void {
    const { status, times = 1, path, retryAfterSeconds = 0 } = fault;
    const refuse = (rule: string): InputError => new InputError(`failNext: ${rule}.`);
    if (!Number.isInteger(status) || status < 400 || status > 599) throw refuse('give a "status" from 400 to 599');
    if (times !== Infinity && !(Number.isInteger(times) && times > 0)) throw refuse('give "times" of 1 or more');
    if (path !== undefined && typeof path !== 'object') throw refuse('give "path" as a regular expression');
    if (!Number.isInteger(retryAfterSeconds) || retryAfterSeconds < 0) {
      throw refuse('give "retryAfterSeconds" as a whole number of 0 or more');
    }
    this.pending.push({ fault: { ...fault, method: fault.method?.toUpperCase() }, left: times });
  }

  take(method: string, path: string): StandInFault | undefined {
    // `search` ignores the position that a global expression keeps between calls.
    const next = this.pending.find(
      ({ fault }) => (fault.method ?? method) === method && (!fault.path || path.search(fault.path) >= 0),
    );
    if (next && --next.left === 0) this.pending.splice(this.pending.indexOf(next), 1);
    return next?.fault;
  }
}
