import { BUILT_IN_RULES, WIDE_REACH_RULE } from '../../../access/risk/built-in';
import { rankOf, type Finding } from '../../../access/risk/findings';
import { FILTERED_RULE_WRITER } from '../../../access/risk/label-rule-risks';
import type { Problem, Problems } from '../../../model/checks/problem';
import { viaKey, type AccessModel } from '../../../model/model';
import { describePrincipal, principalName } from '../../../model/principal';
import { RoleIndex } from '../../../model/roles';
import { groupBy, sortedUnique } from '../../../support/collections';
import { hasUnknown } from '../../../support/unknown';
import { listOf, quote, someOf } from '../../../support/words';

const ROLE = viaKey('role', '');
/** The checks of permissions speak of the first. Every Viewer has the second by default, so it must not fail `strict`. */
const NEVER_WARNED = ['ineffective-permission', WIDE_REACH_RULE];
/** From this many constructs, a rule gets one warning for them all. */
const FEWEST_GROUPED = 3;

/** One warning for each rule and each role or grant that it matches. */
export function warnOfRisks(findings: readonly Finding[], model: AccessModel, orgId: number, problems: Problems): void {
  const places = placesOf(model, orgId);
  const roles = new RoleIndex(model);
  const open = findings.filter(({ acknowledged, rule }) => acknowledged === undefined && !NEVER_WARNED.includes(rule));
  for (const same of groupBy(open, ({ rule, via }) => `${rule}\0${via}`).values()) {
    const [{ rule, severity, reason, via, source, permissions }] = same;
    const holders = someOf(same.map(({ holder }) => describePrincipal(holder)));
    const actions = sortedUnique(permissions.map(({ action }) => action));
    const isBasicRole = via.startsWith(viaKey('basic role', ''));
    const isOfRole = (isBasicRole || via.startsWith(ROLE)) && !actions.some(hasUnknown);
    const role = via.startsWith(ROLE) ? roles.custom(orgId, { role: via.slice(ROLE.length) }) : undefined;
    // A level is asked for by name, and so is each action that the code lists. What a role brings along is not.
    const isAskedFor =
      !via.startsWith(ROLE) || (role?.owned === true && !actions.some((each) => role.copiedActions?.includes(each)));
    problems.add(places.get(via), {
      level: 'warning',
      code: 'risk',
      subject: rule,
      message:
        `Risk ${rule} (${severity}) for ${holders}, through ${isOfRole ? listOf(actions.map(quote), 3) : source}. ` +
        `${reason} To accept it: acknowledge({ rule: ${quote(rule)}, ${isBasicRole ? '' : 'holder, '}reason }).`,
      isQuiet:
        isAskedFor &&
        rule !== FILTERED_RULE_WRITER &&
        rankOf(severity) < rankOf('high') &&
        BUILT_IN_RULES.some(({ id }) => id === rule),
    });
  }
}

/** A loop over the teams gives the same risk for each. The first warning then names the constructs of the others. */
export function withRisksGrouped(warnings: readonly Problem[]): Problem[] {
  const groups = groupBy(warnings, (warning) => (warning.code === 'risk' ? warning.subject : warning));
  return [...groups.values()].flatMap((same) => {
    const [first, ...others] = same;
    if (same.length < FEWEST_GROUPED) return same;
    const places = listOf(sortedUnique(others.map(({ place }) => place)), FEWEST_GROUPED);
    return [{ ...first, message: `${first.message} The same risk is in ${places}.` }];
  });
}

function placesOf({ organizations, basicRoleEdits }: AccessModel, orgId: number): Map<string, string | undefined> {
  const { holderLists = [], resources = [], principals = [] } = organizations.find(({ id }) => id === orgId) ?? {};
  return new Map([
    ...basicRoleEdits.map(({ role, place }) => [viaKey('basic role', role), place] as const),
    ...holderLists.map(({ role, place }) => [viaKey('role', role), place] as const),
    ...resources.map(({ kind, uid, place }) => [viaKey(kind, uid), place] as const),
    ...principals
      .filter(({ key }) => key.startsWith('team:'))
      .map(({ key, place }) => [viaKey('team', principalName(key)), place] as const),
  ]);
}
