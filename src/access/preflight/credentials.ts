import type { Permission } from '../../catalog/permission';
import type { ProblemLevel } from '../../model/checks/problem';
import { hasUnknown, splitUnknown } from '../../support/unknown';
import { Holdings } from '../engine/holdings';
import type { VerdictBuilder } from './verdict';

/** What the credentials hold in one organization. Whatever they are asked for and lack is noted. */
export class Credentials {
  private readonly holdings = new Holdings();

  /** `resolve` gives a scope with those that Grafana takes in its place, such as a folder's ancestors. */
  constructor(
    held: readonly Permission[],
    private readonly orgId: number,
    readonly resolve: (scope: string) => string[],
    private readonly verdict: VerdictBuilder,
  ) {
    this.holdings.sources.push({
      holder: 'user:',
      origin: { kind: 'role', role: '' },
      via: '',
      label: '',
      permissions: held,
    });
  }

  /** Without a scope: on anything at all. */
  hold(action: string, scope = ''): boolean {
    return this.holdings.matching(action, scope === '' ? [] : [scope]).length > 0;
  }

  /** Notes each of the actions that the credentials lack on the scope. */
  need(actions: readonly string[], scope: string, purpose: string, level: ProblemLevel = 'error'): void {
    for (const action of actions) this.check({ action, scope }, this.resolve(scope), purpose, level);
  }

  /**
   * Like `need`, but rights on a parent folder do not count. That is assumed for delegation: Grafana's
   * rule that a caller must hold every permission that it grants or revokes.
   */
  needDirectly(permissions: readonly Permission[], purpose: string, level: ProblemLevel = 'error'): void {
    for (const each of permissions) this.check(each, each.scope === '' ? [] : [each.scope], purpose, level);
  }

  private check({ action, scope }: Permission, scopes: readonly string[], purpose: string, level: ProblemLevel): void {
    if (hasUnknown(action) || this.holdings.matching(action, scopes.map(widened)).length > 0) return;
    // The value may turn out to be one that is held.
    const mayBeHeld = hasUnknown(scope) && this.hold(action);
    this.verdict.lacks(mayBeHeld ? 'warning' : level, this.orgId, { action, scope: widened(scope) }, purpose);
  }
}

/** The wildcard that covers whatever a placeholder turns into. */
function widened(scope: string): string {
  const [known = ''] = splitUnknown(scope);
  return known === scope ? scope : `${known.slice(0, known.lastIndexOf(':') + 1)}*`;
}
