import { resourceScope } from '../../catalog/resource-kinds';
import { placeKey, type Comparison, type Unclear } from '../../model/comparison';
import { areRulesUnread, isOfUnnamedTeam } from '../../model/label-rules';
import { viaKey, type LabelRule, type Resource } from '../../model/model';
import { basicRoleOf, describePrincipal, peopleIn, principalKind, type PrincipalKey } from '../../model/principal';
import { indexBy, sortedUnique } from '../../support/collections';
import { someOf } from '../../support/words';
import { filteredDataSources, isUnbound, mayBeBound, QUERY_ACTION, rulesBinding } from '../engine/label-rules';
import type { OrgAccess } from '../engine/org-access';
import { findingKey, openSeverity, type Risk } from '../risk/findings';
import { UNFILTERED_QUERY } from '../risk/label-rule-risks';
import { bareChange, type Caveat, type Change, type Direction, type Step } from './change';

type RuleStep = Omit<Extract<Step, { kind: 'label rule' }>, 'kind' | 'resource'>;

const WIDER = { id: 'widen-label-rule', severity: 'medium', reason: 'Shows more of the data source.' } as const;

/** Label rules confine only the members of the teams that have one, so less of either shows more data. */
export function labelRuleChanges(
  before: OrgAccess,
  after: OrgAccess,
  comparison: Comparison,
): { changes: Change[]; unclear: Unclear[] } {
  const all = indexBy([...filteredDataSources(before), ...filteredDataSources(after)], resourceScope);
  const deleted = new Set(
    comparison.events.flatMap((event) =>
      event.kind === 'deletion' && 'resource' in event.of && !event.isMadeAgain ? resourceScope(event.of.resource) : [],
    ),
  );
  const compared = [...all].flatMap(([scope, each]) =>
    deleted.has(scope) ? [] : new RuleComparison(before, after, each, comparison),
  );
  return { changes: compared.flatMap((each) => each.changes()), unclear: compared.flatMap((each) => each.unclear()) };
}

/** The rules of one data source. */
class RuleComparison {
  private readonly scope: string;
  private readonly was: Resource;
  private readonly is: Resource;
  private readonly address?: string;

  constructor(
    private readonly before: OrgAccess,
    private readonly after: OrgAccess,
    private readonly dataSource: Resource,
    comparison: Comparison,
  ) {
    const { kind, uid } = dataSource;
    const unmentioned = { kind, uid, grants: [], exclusive: false };
    this.scope = resourceScope(dataSource);
    this.was = before.directory.resourceAt(this.scope) ?? unmentioned;
    this.is = after.directory.resourceAt(this.scope) ?? unmentioned;
    this.address = comparison.places.get(placeKey(after.orgId, '', viaKey('label rules', uid)))?.address;
  }

  changes(): Change[] {
    // Claims has said that such a change is not understood.
    if (areRulesUnread(this.was) || areRulesUnread(this.is)) return [];
    const [earlier, later] = [this.was, this.is].map(({ labelRules = [] }) => indexBy(labelRules, ({ team }) => team));
    const teams = sortedUnique([...(earlier?.keys() ?? []), ...(later?.keys() ?? [])]);
    return [...teams.flatMap((team) => this.ofTeam(team, earlier?.get(team), later?.get(team))), ...this.ofLeavers()];
  }

  unclear(): Unclear[] {
    const { before, after, was, is, address } = this;
    const name = after.directory.describeResource(is);
    const leaving = before.principals().filter((key) => {
      const left = before.holdersFor(key).filter((team) => !after.holdersFor(key).includes(team));
      return (
        left.some((team) => mayBeBound(before, team, was)) &&
        rulesBinding(after, key, is).length === 0 &&
        this.mayQuery(key)
      );
    });
    const isBlind = is.overwritesLabelRules && !was.labelRules && !(is.owned && !was.owned) && this.isOpenToOthers();
    const texts = [
      leaving.length > 0 &&
        `${address} may stop confining ${someOf(leaving.map(describePrincipal))}. Whoever leaves their last team with a label rule, and may still query ${name}, sees all its data.`,
      isBlind &&
        `${address} replaces any label rules that ${name} has, and the plan does not show them. Import it first.`,
    ];
    return texts.flatMap((text) => (text ? [{ address, text }] : []));
  }

  private ofTeam(team: PrincipalKey, was: LabelRule | undefined, is: LabelRule | undefined): Change[] {
    const [from, to] = [was?.selectors, is?.selectors];
    const step = { from, to };
    if (!to) return [this.ofRemoval(team, was)];
    if (!from) {
      const wasOpen = this.before.allows(team, QUERY_ACTION, this.scope);
      const widens = !wasOpen || this.sharesPeopleWithBoundTeam(team);
      return [
        ...(widens ? [this.change(team, step, 'widens', WIDER)] : []),
        ...(wasOpen ? [this.change(team, step, 'narrows')] : []),
      ];
    }
    if (to.some((each) => !from.includes(each))) return [this.change(team, step, 'widens', WIDER)];
    return from.some((each) => !to.includes(each)) ? [this.change(team, step, 'narrows')] : [];
  }

  private ofRemoval(key: PrincipalKey, rule: LabelRule | undefined): Change {
    const { before, after, was, is, scope } = this;
    const isUnnamed = rule !== undefined && isOfUnnamedTeam(rule);
    const teams = isUnnamed
      ? before.principals().filter((each) => principalKind(each) === 'team' && mayBeBound(before, each, was))
      : [key];
    // A whole list is written after the rules, so Query that the same deploy takes away outlasts them.
    const outlasts =
      is.exclusive && after.model.source !== 'live' && teams.some((team) => before.allows(team, QUERY_ACTION, scope));
    const people = [key, ...teams].flatMap((team) => [team, ...peopleIn(after.directory.principals.get(team))]);
    const isOpen = people.some((each) => rulesBinding(after, each, is).length === 0 && this.mayQuery(each));
    const caveats: Caveat[] = outlasts && !isOpen ? ['rule goes before the grant'] : [];
    return this.change(
      key,
      { from: rule?.selectors },
      'widens',
      isOpen || outlasts ? UNFILTERED_QUERY : WIDER,
      caveats,
    );
  }

  /** Those whose own team keeps its rule, and who are no longer in it. */
  private ofLeavers(): Change[] {
    const { before, after, was, is } = this;
    const people = (was.labelRules ?? []).flatMap(({ team }) => peopleIn(before.directory.principals.get(team)));
    return sortedUnique(people).flatMap((key) => {
      const rules = rulesBinding(before, key, was);
      const hasLeft = rules.some(({ team }) => !after.holdersFor(key).includes(team));
      if (!hasLeft || !isUnbound(after, key, is) || !this.mayQuery(key)) return [];
      return [this.change(key, { from: rules.flatMap(({ selectors }) => selectors) }, 'widens', UNFILTERED_QUERY)];
    });
  }

  /** Admins are left out, since they can change the rules. */
  private mayQuery(key: PrincipalKey): boolean {
    const { after } = this;
    if (after.holdersFor(key).length === 0) return false;
    const roles = after.possibleBasicRoles(key).flatMap((role) => (role === 'Admin' ? [] : (`basic:${role}` as const)));
    return !this.is.exclusive || [key, ...roles].some((holder) => after.allows(holder, QUERY_ACTION, this.scope));
  }

  private isOpenToOthers(): boolean {
    const { after, is } = this;
    const queries = (key: PrincipalKey): boolean => after.directly(key).matching(QUERY_ACTION, [this.scope]).length > 0;
    return (
      !is.exclusive ||
      after.principals().some((key) => basicRoleOf(key) !== 'Admin' && queries(key) && isUnbound(after, key, is))
    );
  }

  private sharesPeopleWithBoundTeam(team: PrincipalKey): boolean {
    const { before, was } = this;
    const others = (was.labelRules ?? []).map((rule) => rule.team);
    const isUnseen = others.length > 0 && [team, ...others].some((each) => before.hasUnseenMembers(each));
    return (
      isUnseen ||
      peopleIn(before.directory.principals.get(team)).some((key) => rulesBinding(before, key, was).length > 0)
    );
  }

  private change(
    key: PrincipalKey,
    step: RuleStep,
    direction: Direction,
    rule?: typeof WIDER | typeof UNFILTERED_QUERY,
    caveats: Caveat[] = [],
  ): Change {
    const { after, address, dataSource } = this;
    const resource = { noun: dataSource.kind, name: after.directory.titleOf(dataSource) };
    const findings = (rule ? [rule] : []).map(({ id, severity, reason }): Risk => {
      const found = { rule: id, holder: key, via: viaKey(dataSource.kind, dataSource.uid) };
      const acknowledged = after.model.acknowledgements.find((each) => findingKey(each) === findingKey(found))?.reason;
      return { ...found, severity, reason, source: `${resource.noun} ${resource.name}`, permissions: [], acknowledged };
    });
    return bareChange({
      instance: after.name,
      step: { kind: 'label rule', resource, ...step, isOfTeam: principalKind(key) === 'team' },
      direction,
      principals: [key],
      findings,
      severity: openSeverity(findings),
      caveats,
      address,
    });
  }
}
