import type { Edition } from '../../catalog/catalog';
import { permissionKey, type Permission } from '../../catalog/permission';
import type { ProblemLevel } from '../../model/checks/problem';
import { getOrAdd, sortedBy } from '../../support/collections';
import { didYouMean } from '../../support/words';

/** What `grafana-rbac preflight --format json` prints. */
export interface PreflightOutput {
  /** False if any problem or missing permission is an error. */
  readonly deployable: boolean;
  /** The stacks and instances that were checked. */
  readonly name: string;
  /** The server that answered, and the organization of the credentials. */
  readonly server: {
    readonly url: string;
    readonly version: string;
    readonly edition: Edition;
    readonly orgId: number;
  };
  /** An error stops this deploy. A warning may stop it, or will stop a later one. */
  readonly problems: readonly {
    readonly level: 'error' | 'warning';
    readonly check:
      'edition' | 'version' | 'catalog' | 'organization' | 'missing' | 'exists' | 'conflict' | 'credentials';
    readonly message: string;
  }[];
  /** The permissions that the credentials lack, each with what it is needed for. */
  readonly missingPermissions: readonly (Permission & {
    readonly level: 'error' | 'warning';
    readonly orgId: number;
    readonly neededTo: readonly string[];
  })[];
  /** What the Terraform variable `grafana_rbac_missing` must list for the plan to pass. */
  readonly missingReferences: readonly string[];
  /** What could not be checked, a sentence each. */
  readonly unchecked: readonly string[];
}

export type PreflightProblem = PreflightOutput['problems'][number];
export type MissingPermission = PreflightOutput['missingPermissions'][number];

/** The code of a preflight's problem. */
export type Check = PreflightProblem['check'];

// Each suggestion compares with every name on the server.
const MOST_SUGGESTIONS = 20;

/** Collects what the checks find, without repeats. */
export class VerdictBuilder {
  private readonly problems = new Map<string, PreflightProblem>();
  private readonly missing = new Map<
    string,
    Permission & { orgId: number; purposes: Record<ProblemLevel, Set<string>> }
  >();
  private readonly unchecked = new Set<string>();
  private readonly missingReferences = new Set<string>();
  private suggestions = 0;

  add(level: ProblemLevel, check: Check, message: string): void {
    this.problems.set(message, { level, check, message });
  }

  lacks(level: ProblemLevel, orgId: number, permission: Permission, purpose: string): void {
    const { purposes } = getOrAdd(this.missing, `${orgId} ${permissionKey(permission)}`, () => ({
      orgId,
      ...permission,
      purposes: { error: new Set<string>(), warning: new Set<string>() },
    }));
    purposes[level].add(purpose);
  }

  mustSkip(missingReference: string): void {
    this.missingReferences.add(missingReference);
  }

  couldNotCheck(sentence: string): void {
    this.unchecked.add(sentence);
  }

  suggest(name: string, candidates: () => Iterable<string>): string {
    return this.suggestions++ < MOST_SUGGESTIONS ? didYouMean(name, candidates()) : '';
  }

  result(): Omit<PreflightOutput, 'name' | 'server'> {
    const problems = sortedBy(this.problems.values(), ({ level }) => level);
    // A permission that stops this deploy is not listed again as a warning.
    const missing = sortedBy(this.missing, ([key]) => key).map(([, { purposes, ...permission }]): MissingPermission => {
      const level = purposes.error.size > 0 ? 'error' : 'warning';
      return { level, ...permission, neededTo: [...purposes[level]] };
    });
    const missingPermissions = sortedBy(missing, ({ level }) => level);
    const deployable = [...problems, ...missingPermissions].every(({ level }) => level !== 'error');
    return {
      deployable,
      problems,
      missingPermissions,
      missingReferences: [...this.missingReferences].sort(),
      unchecked: [...this.unchecked],
    };
  }
}
