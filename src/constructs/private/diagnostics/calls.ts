import type { IConstruct } from 'constructs';
import type { Problem } from '../../../model/checks/problem';
import { captureCallSite, locationOf, type CallSite } from '../../../support/call-site';
import { getOrAdd, sortedBy } from '../../../support/collections';

// Where in the user's code each construct was made and added to. It is kept apart from the model and from the
// constructs' metadata, so that no path of the user's machine can reach the synthesized output.

/** Whether a problem of the construct comes from this call. It is asked only when there is a problem. */
export type Concerns = (problem: Pick<Problem, 'code' | 'subject'>) => boolean;

/** Enough to get from a user that `new Team` refers to, out to the code that listed its email. */
const REFERENCE_DEPTH = 10;
/** Enough to get out of a construct library. */
const CREATION_DEPTH = 3;
const CALL_DEPTH = 5;

const creations = new WeakMap<IConstruct, CallSite>();
const laterCalls = new WeakMap<IConstruct, { readonly site: CallSite; readonly concerns: Concerns }[]>();

export function recordCreation(construct: IConstruct): void {
  // A reference has an id such as `Team:sre`, and is made several calls down in this package.
  const depth = construct.node.id.includes(':') ? REFERENCE_DEPTH : CREATION_DEPTH;
  creations.set(construct, captureCallSite(construct.constructor, depth));
}

/** For a call on a construct that exists, such as `grant`. */
export function recordCall(
  construct: IConstruct,
  concerns: Concerns,
  site = captureCallSite(recordCall, CALL_DEPTH),
): CallSite {
  getOrAdd(laterCalls, construct, () => []).push({ site, concerns });
  return site;
}

export function creationOf(construct: IConstruct): string | undefined {
  return locationOf(creations.get(construct));
}

export interface LocatedProblem {
  readonly problem: Problem;
  /** Such as `main.ts:12`. */
  readonly location?: string;
}

/** Each problem with the last call that it concerns, or else with the one that made its construct, in source order. */
export function locate({ node }: IConstruct, problems: readonly Problem[]): LocatedProblem[] {
  const located = problems.map((problem) => {
    const construct = constructAt(node.root, problem.place);
    const call = laterCalls.get(construct)?.findLast(({ concerns }) => concerns(problem));
    return { problem, location: call ? locationOf(call.site) : creationOf(construct) };
  });
  return sortedBy(located, ({ problem, location = '' }) =>
    [location.replace(/\d+$/, (line) => line.padStart(9, '0')), problem.place, problem.message].join('\0'),
  );
}

/** The construct with this path, or the nearest above it. */
function constructAt(root: IConstruct, path: string): IConstruct {
  const ids = path.slice(root.node.path.length).split('/').filter(Boolean);
  return ids.reduce((parent, id) => parent.node.tryFindChild(id) ?? parent, root);
}
