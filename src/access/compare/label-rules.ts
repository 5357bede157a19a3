import { resourceScope } from '../../catalog/resource-kinds';
import type { Comparison, Unclear } from '../../model/comparison';
import { describePrincipal, peopleIn, principalKind, type PrincipalKey } from '../../model/principal';
import { someOf } from '../../support/words';
import type { OrgAccess } from '../engine/org-access';

/** Label rules confine only the members of the teams that have one, so leaving such a team can show more data. */
export function liftedLabelRules(before: OrgAccess, after: OrgAccess, { labelRules = [] }: Comparison): Unclear[] {
  const here = labelRules.filter(({ orgId }) => orgId === after.orgId);
  return here.flatMap(({ address, dataSource: uid, teams, otherTeams }) => {
    const resource = { kind: 'data source', uid } as const;
    const scope = resourceScope(resource);
    const mayQuery = (key: PrincipalKey): boolean =>
      !after.directory.resourceAt(scope)?.exclusive ||
      [
        key,
        ...after.possibleBasicRoles(key).flatMap((role) => (role === 'Admin' ? [] : [`basic:${role}` as const])),
      ].some((holder) => after.allows(holder, 'datasources:query', scope));
    const confined =
      teams ?? before.principals().filter((key) => principalKind(key) === 'team' && !otherTeams.includes(key));
    const leaving = confined.flatMap((team) =>
      peopleIn(before.directory.principals.get(team)).filter(
        (member) =>
          !after.holdersFor(member).some((holder) => holder === team || teams?.includes(holder)) && mayQuery(member),
      ),
    );
    if (leaving.length === 0) return [];
    const text =
      `${address} may stop confining ${someOf([...new Set(leaving)].map(describePrincipal))}. Whoever leaves their last ` +
      `team with a label rule, and may still query ${after.directory.describeResource(resource)}, sees all its data.`;
    return [{ address, text }];
  });
}
