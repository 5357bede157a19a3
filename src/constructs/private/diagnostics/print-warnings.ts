import type { IConstruct } from 'constructs';
import { formatProblem, type Problem } from '../../../model/checks/problem';
import { groupBy } from '../../../support/collections';
import { printable } from '../../../support/printable';
import { count } from '../../../support/words';
import { locate, type LocatedProblem } from './calls';
import { atLocation } from './mistake';

const MOST_PRINTED = 20;

const printedByApp = new WeakMap<IConstruct, readonly Problem[]>();

/** Says where each warning comes from. Its annotation cannot, since cdktf copies that into the output. */
export function printWarnings(app: IConstruct, warnings: readonly Problem[]): void {
  if (warnings.length === 0 || isInTest()) return;
  // An app may be synthesized again.
  const printed = new Set(printedByApp.get(app)?.map(formatProblem));
  const fresh = printed.size === 0 ? warnings : warnings.filter((warning) => !printed.has(formatProblem(warning)));
  printedByApp.set(app, warnings);

  const shown = fresh.length > MOST_PRINTED ? sampleOf(app, fresh) : locate(app, fresh);
  const more = fresh.length - shown.length;
  // cdktf's command line drops the standard error of an app that succeeds, and prints the annotations itself.
  const isUnderCdktf = process.env.CDKTF_CONTINUE_SYNTH_ON_ERROR_ANNOTATIONS !== undefined;
  const lines = shown.map(({ problem, location }) =>
    atLocation(
      location,
      `warning: ${isUnderCdktf ? `${printable(problem.place)}: see below` : formatProblem(problem)}`,
    ),
  );
  if (more > 0)
    lines.push(
      `And ${count(more, 'more warning')}.${isUnderCdktf ? '' : ' "grafana-rbac show --verbose" prints them all.'}`,
    );
  if (lines.length > 0) process[isUnderCdktf ? 'stdout' : 'stderr'].write(`${[...new Set(lines)].join('\n')}\n`);
}

/** One of each kind from each line, since a loop can give a thousand that differ only in a name. */
function sampleOf(app: IConstruct, warnings: readonly Problem[]): LocatedProblem[] {
  const kindOf = ({ code, subject }: Problem): string => `${code} ${subject}`;
  const kinds = [...groupBy(warnings, kindOf).values()].slice(0, MOST_PRINTED);
  const candidates = kinds.flatMap((same) => same.slice(0, MOST_PRINTED / kinds.length));
  const byLine = groupBy(locate(app, candidates), ({ problem, location }) => `${location} ${kindOf(problem)}`);
  return [...byLine.values()].map(([first]) => first);
}

/** Jest and vitest both keep their matchers there. Their environment variables would also silence a child process. */
function isInTest(): boolean {
  return (
    Reflect.get(globalThis, Symbol.for('$$jest-matchers-object')) !== undefined ||
    process.env.NODE_TEST_CONTEXT !== undefined
  );
}
