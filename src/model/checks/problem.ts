import { printable } from '../../support/printable';

export interface Problem {
  readonly level: 'error' | 'warning';
  readonly place: string;
  readonly message: string;
}

/** Collects every problem, so that one run reports them all. */
export class Problems {
  private readonly found = new Map<string, Problem>();

  private errorsSeen = 0;

  /** Rises with each error, repeated ones too. */
  get errorCount(): number {
    return this.errorsSeen;
  }

  add(level: Problem['level'], place: string | undefined, message: string): void {
    const problem = { level, place: place ?? '', message };
    if (level === 'error') this.errorsSeen++;
    this.found.set(`${place}\0${message}`, problem);
  }

  error(place: string | undefined, message: string): void {
    this.add('error', place, message);
  }

  warn(place: string | undefined, message: string): void {
    this.add('warning', place, message);
  }

  get errors(): Problem[] {
    return [...this.found.values()].filter(({ level }) => level === 'error');
  }

  get warnings(): Problem[] {
    return [...this.found.values()].filter(({ level }) => level === 'warning');
  }
}

export function formatProblem({ place, message }: Problem): string {
  return printable(place === '' ? message : `${place}: ${message}`);
}
