import { OrgAccess } from '../../../access/engine/org-access';
import { actionsOf } from '../../../access/risk/sensitive-actions';
import { PROVENANCE_ACTION } from '../../../catalog/alerting';
import { isAccount } from '../../../model/accounts';
import type { Problems } from '../../../model/checks/problem';
import type { AccessModel } from '../../../model/model';
import { describePrincipal } from '../../../model/principal';
import { hasUnknown } from '../../../support/unknown';
import { quote } from '../../../support/words';

const WRITES_RULES = /^alert\.rules:(create|write|delete)$/;
const OPENS_PROVISIONING = [PROVENANCE_ACTION, ...actionsOf('provisionAllRules')];

/** Warns of a service account whose role writes alert rules, and which the provisioning API would refuse. */
export function checkPipelines(model: AccessModel, problems: Problems): void {
  if (!model.organizations.some(({ principals }) => principals.some(isAccount))) return;
  for (const access of OrgAccess.all(model)) {
    if (!access.catalog.action(PROVENANCE_ACTION)) return;
    for (const { key, place } of access.organization.principals.filter(isAccount)) {
      const held = access.holdersFor(key).flatMap((holder) => access.directly(holder).all());
      // A folder grant says nothing of intent: the account may be there for dashboards.
      const writing = held.find(
        ({ source, permission }) => source.origin.kind === 'role' && WRITES_RULES.test(permission.action),
      );
      const mayProvision = held.some(
        ({ permission: { action } }) => OPENS_PROVISIONING.includes(action) || hasUnknown(action),
      );
      if (!writing || mayProvision) continue;
      problems.warn(
        'missing-companion',
        place,
        `Through ${writing.source.label}, ${describePrincipal(key)} writes alert rules, but it lacks ${quote(PROVENANCE_ACTION)}, ` +
          'which Terraform and the provisioning API need. Write access: "provision", or add that action to a role of the account.',
        PROVENANCE_ACTION,
      );
    }
  }
}
