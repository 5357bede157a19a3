import { printable } from '../../support/printable';
import type { ProblemCode } from './problem-code';

export type ProblemLevel = 'error' | 'warning';

/** Code tells problems apart by `code`, `place` and `subject`. The rest is for people, and may be reworded. */
export interface Problem {
  readonly level: ProblemLevel;
  readonly code: ProblemCode;
  readonly place: string;
  /** What it is about, such as a field or a permission key, where one place can have several of this code. */
  readonly subject?: string;
  readonly message: string;
  /** Says that a pulled catalog is why a name was not found. */
  readonly catalogHint?: string;
  /** How to declare a name that the catalog lacks. */
  readonly declareAdvice?: string;
  /** A warning that only says what the call asked for. `strict` refuses it, and nothing prints it. */
  readonly isQuiet?: boolean;
}

export type UnplacedProblem = Omit<Problem, 'place'>;

/** Collects every problem, so that one run reports them all. */
export class Problems {
  private readonly found = new Map<string, Problem>();

  private errorsSeen = 0;

  /** Rises with each error, repeated ones too. */
  get errorCount(): number {
    return this.errorsSeen;
  }

  add(place: string | undefined, problem: UnplacedProblem): void {
    if (problem.level === 'error') this.errorsSeen++;
    // What would print as the same line is kept once.
    this.found.set(`${place}\0${fullMessage(problem)}`, { ...problem, place: place ?? '' });
  }

  error(code: ProblemCode, place: string | undefined, message: string, subject?: string): void {
    this.add(place, { level: 'error', code, subject, message });
  }

  warn(code: ProblemCode, place: string | undefined, message: string, subject?: string): void {
    this.add(place, { level: 'warning', code, subject, message });
  }

  get errors(): Problem[] {
    return [...this.found.values()].filter(({ level }) => level === 'error');
  }

  get warnings(): Problem[] {
    return [...this.found.values()].filter(({ level }) => level === 'warning');
  }
}

export function fullMessage({
  message,
  catalogHint,
  declareAdvice,
}: Pick<Problem, 'message' | 'catalogHint' | 'declareAdvice'>): string {
  return [message, catalogHint, declareAdvice].filter(Boolean).join(' ');
}

export function formatProblem(problem: Problem): string {
  return printable(problem.place === '' ? fullMessage(problem) : `${problem.place}: ${fullMessage(problem)}`);
}
