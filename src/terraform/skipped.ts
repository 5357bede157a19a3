import { principalKind, principalName, type PrincipalKind } from '../model/principal';
import { referenceCall } from '../model/resource-names';
import { toTemplate } from '../model/template';
import { quote } from '../support/words';
import { interpolate } from './configuration';
import { principalConditions, resourceConditions } from './presence';
import type { OrganizationWriter } from './writer';

const CALLS: Partial<Record<PrincipalKind, string>> = {
  team: 'Team.fromName',
  user: 'User.fromEmail',
  'service-account': 'ServiceAccount.fromName',
};

/** Makes each plan warn of the optional references that it skips. */
export function emitSkippedWarning({ configuration, addresses, organization }: OrganizationWriter): void {
  const entry = (call: string, conditions: string[]): object[] =>
    conditions.map((condition) => ({ call: toTemplate(call), exists: interpolate(condition) }));
  const references = [
    ...organization.principals.flatMap((each) =>
      entry(
        `${CALLS[principalKind(each.key)]}(${quote(principalName(each.key))})`,
        principalConditions(addresses, each),
      ),
    ),
    ...organization.resources.flatMap((each) => entry(referenceCall(each), resourceConditions(addresses, each))),
  ];
  if (references.length === 0) return;
  const name = `${addresses.name()}__optional_references`;
  const skipped = `[for reference in ${configuration.local(name, references)} : reference.call if !reference.exists]`;
  configuration.warnUnless(name, {
    condition: interpolate(`length(${skipped}) == 0`),
    error_message:
      `These optional references of ${toTemplate(addresses.label)} are missing, or the credentials may not read them, ` +
      `so the deploy gives them nothing: ${interpolate(`join(", ", ${skipped})`)}.`,
  });
}
