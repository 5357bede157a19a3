import type { Resource } from '../../model/model';
import { filteredDataSources, isUnbound, QUERY_ACTION, rulesBinding } from '../engine/label-rules';
import type { BuiltInRule, RiskContext } from './risk-context';

export const UNFILTERED_QUERY = {
  id: 'unfiltered-query',
  severity: 'high',
  reason: 'Other teams have a label rule on this data source. Without one, it sees all the data.',
} as const;
export const FILTERED_RULE_WRITER = 'filtered-team-writes-rules';

const WRITE_RULES = [
  'alert.rules:create',
  'alert.rules:write',
  'alert.provisioning:write',
  'alert.rules.provisioning:write',
];

function reaching(
  test: (grant: RiskContext, dataSource: Resource) => boolean,
): Pick<BuiltInRule, 'concerns' | 'matches'> {
  return {
    concerns: (action) => action === QUERY_ACTION,
    matches: (grant) =>
      grant.action === QUERY_ACTION && filteredDataSources(grant.access, grant.scope).some((each) => test(grant, each)),
  };
}

export const LABEL_RULE_RISKS: readonly BuiltInRule[] = [
  {
    ...UNFILTERED_QUERY,
    // Admins can change the rules anyway.
    ...reaching(
      ({ access, principal, holder }, each) => holder !== 'basic:Admin' && isUnbound(access, principal, each),
    ),
  },
  {
    id: FILTERED_RULE_WRITER,
    severity: 'medium',
    reason: 'It may write alert rules, which run without label rules, and so read all the data through their results.',
    ...reaching(({ access, principal }, each) => {
      const roles = access
        .possibleBasicRoles(principal)
        .flatMap((role) => (role === 'Admin' ? [] : (`basic:${role}` as const)));
      const writes = (): boolean =>
        [principal, ...roles].some((key) => WRITE_RULES.some((action) => access.allows(key, action)));
      return rulesBinding(access, principal, each).length > 0 && writes();
    }),
  },
];
