import { OrgAccess } from '../../../access/engine/org-access';
import { OPEN_ALERTING_RULE, openAlertingFindings } from '../../../access/risk/audit-findings';
import { checkRiskRules, findingKey, RiskFinder, type Finding } from '../../../access/risk/findings';
import type { RiskRule } from '../../../access/risk/rule';
import { BUILT_IN_RULE_IDS } from '../../../access/risk/rule-ids';
import { permissionKey } from '../../../catalog/permission';
import type { Problems } from '../../../model/checks/problem';
import type { AccessModel, CustomFinding } from '../../../model/model';
import { basicRoleOf, describePrincipal } from '../../../model/principal';
import { indexBy, sortedUnique } from '../../../support/collections';
import { InputError } from '../../../support/errors';
import { didYouMean, quote } from '../../../support/words';
import type { DeclaredServer } from '../synthesis/app-models';
import { warnOfRisks } from './risk-warnings';

/** Warns of each finding that is not acknowledged, and records what the user's own rules match. */
export function assessRisks({ instances, merged }: DeclaredServer, problems: Problems): void {
  try {
    const given = instances.flatMap(({ instance }) => checkRiskRules(instance.props.riskRules ?? []));
    const ownRules = [...indexBy(given, ({ id }) => id).values()];
    const organizations = OrgAccess.all(merged).map((access) => ({ access, finder: new RiskFinder(access, ownRules) }));
    const findings = organizations.map(({ access, finder }) => ({ orgId: access.orgId, found: finder.all() }));
    for (const { orgId, found } of findings) warnOfRisks(found, merged, orgId, problems);
    const acceptsOpenAlerting = merged.acknowledgements.some(({ rule }) => rule === OPEN_ALERTING_RULE);
    const audited = (acceptsOpenAlerting ? organizations : []).map(({ access }) => ({
      orgId: access.orgId,
      found: openAlertingFindings(access),
    }));
    // Undoing a removal is no finding here, and is one in a review, which the acknowledgement must be able to pass.
    const basicRoles = sortedUnique(merged.acknowledgements.map(({ holder }) => holder).filter(basicRoleOf));
    const restorable = organizations.map(({ access, finder }) => ({
      orgId: access.orgId,
      found: basicRoles.flatMap((role) => finder.withDefaults(role)),
    }));
    checkAcknowledgements(merged, [...findings, ...audited, ...restorable], ownRules, problems);

    const recorded = organizations.flatMap(({ access, finder }) => ownFindings(access, finder, ownRules));
    for (const { model } of instances) {
      const known = new Set(
        OrgAccess.all(recorded.length > 0 ? model : { ...model, organizations: [] }).flatMap((own) => own.principals()),
      );
      model.customFindings = recorded.filter(({ holder }) => known.has(holder));
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.error('invalid-risk-rule', instances[0]?.model.name, error.message);
  }
}

/** Runs the user's rules on all that each principal has, through teams and basic roles too, as a review needs it. */
function ownFindings(access: OrgAccess, finder: RiskFinder, ownRules: readonly RiskRule[]): CustomFinding[] {
  const ids = new Set(ownRules.map(({ id }) => id));
  return (ids.size > 0 ? access.principals() : []).flatMap((holder) => {
    const held = access.holdersFor(holder).flatMap((each) => access.directly(each).all());
    const found = finder.among(holder, held).filter(({ rule }) => ids.has(rule));
    return found.map(({ rule, severity, reason, permissions }) => ({
      rule,
      severity,
      reason,
      holder,
      permissions: permissions.map(permissionKey),
    }));
  });
}

function checkAcknowledgements(
  { acknowledgements }: AccessModel,
  findings: readonly { orgId: number; found: Finding[] }[],
  ownRules: readonly RiskRule[],
  problems: Problems,
): void {
  const ids = [...BUILT_IN_RULE_IDS, ...ownRules.map(({ id }) => id)];
  const keys = new Set(
    findings.flatMap(({ orgId, found }) =>
      found.flatMap((f) => [`${orgId} ${findingKey(f)}`, `undefined ${findingKey(f)}`]),
    ),
  );
  for (const entry of acknowledgements) {
    const { rule, holder, place, orgId } = entry;
    if (!ids.includes(rule))
      problems.error(
        'no-such-risk-rule',
        place,
        `There is no risk rule ${quote(rule)}.${didYouMean(rule, ids) || ' Copy the id from the warning, or from "grafana-rbac show".'}`,
        rule,
      );
    else if (!keys.has(`${orgId} ${findingKey(entry)}`)) {
      problems.warn(
        'unused-acknowledgement',
        place,
        `${quote(rule)} is acknowledged for ${describePrincipal(holder)}, but there is no such finding. Take it out.`,
        findingKey(entry),
      );
    }
  }
}
