import { InputError } from '../../support/errors';
import { MAX_REMARKS } from './limits';

/** Something in a file that the model does not hold, or holds on an assumption. */
export interface Remark {
  readonly kind: 'left-out' | 'advice';
  /** `file:line`. */
  readonly place: string;
  readonly message: string;
}

export function faultAt(place: string, message: string): InputError {
  return new InputError(`${place}: ${message}`);
}

/** Each remark once, although an alias may bring its line up many times. */
export class Remarks {
  private readonly found = new Map<string, Remark>();

  get all(): Remark[] {
    return [...this.found.values()];
  }

  leaveOut(place: string, message: string): void {
    this.add({ kind: 'left-out', place, message });
  }

  advise(place: string, message: string): void {
    this.add({ kind: 'advice', place, message });
  }

  private add(remark: Remark): void {
    this.found.set(`${remark.place}\0${remark.message}`, remark);
    if (this.found.size <= MAX_REMARKS) return;
    throw faultAt(remark.place, `${remark.message} That makes more than ${MAX_REMARKS} notes: mend some first.`);
  }
}
