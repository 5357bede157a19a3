import { InputError } from '../../support/errors';
import { MAX_NOTES } from './limits';

/** Something in a file that the model does not hold, or holds on an assumption. */
export interface FileNote {
  readonly kind: 'left-out' | 'advice';
  /** `file:line`. */
  readonly place: string;
  readonly message: string;
}

export function problemAt(place: string, message: string): InputError {
  return new InputError(`${place}: ${message}`);
}

/** Keeps each note once, since a YAML alias may have one line read many times. */
export class Notes {
  private readonly found = new Map<string, FileNote>();

  get all(): FileNote[] {
    return [...this.found.values()];
  }

  leaveOut(place: string, message: string): void {
    this.add({ kind: 'left-out', place, message });
  }

  advise(place: string, message: string): void {
    this.add({ kind: 'advice', place, message });
  }

  private add(note: FileNote): void {
    this.found.set(`${note.place}\0${note.message}`, note);
    if (this.found.size <= MAX_NOTES) return;
    throw problemAt(note.place, `${note.message} That makes more than ${MAX_NOTES} notes: mend some first.`);
  }
}
