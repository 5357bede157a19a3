import type { AccessModel, Role } from '../../model/model';
import { someOf } from '../../support/words';
import { inServerSpelling } from '../server/spelling';
import { checkHolderLists } from './holder-lists';
import { rolesToRead, type PreflightInput } from './input';
import { OrganizationCheck } from './organization-check';
import { checkPrincipals } from './principals';
import { checkLookupsByName, checkNewTeams, checkOldRelease } from './provider-limits';
import { checkResources } from './resources';
import { checkBasicRoleEdit, checkCustomRoles } from './roles';
import { checkAgainstServer, checkEditionAndVersion } from './target';
import { VerdictBuilder, type PreflightOutput } from './verdict';

/** Whether these credentials can deploy this code to this server, and all that stands in the way. */
export function checkDeploy(given: PreflightInput): PreflightOutput {
  const input = respelt(given);
  const { code, live } = input;
  const { version, edition } = live.model.target;
  const verdict = new VerdictBuilder();
  checkEditionAndVersion(input, verdict);

  const unchanged = new Set<Role>();
  for (const org of organizationChecks(input, verdict)) {
    checkPrincipals(org);
    checkResources(org);
    checkNewTeams(org);
    checkOldRelease(org);
    checkLookupsByName(org);
    if (!live.licence.has('role API')) continue;
    for (const role of checkCustomRoles(org)) unchanged.add(role);
    checkHolderLists(org);
    if (org.isOwn) for (const edit of code.basicRoleEdits) checkBasicRoleEdit(org, edit);
  }
  checkAgainstServer(input, unchanged, verdict);
  noteUnchecked(input, verdict);

  const { deployable, ...found } = verdict.result();
  const server = { url: live.model.name, version, edition, orgId: live.model.defaultOrgId };
  return { deployable, name: code.name, server, ...found };
}

function respelt(input: PreflightInput): PreflightInput {
  const { code, live, deployed } = input;
  const respell = (model: AccessModel): AccessModel => inServerSpelling(model, live.model);
  return {
    ...input,
    code: respell(code),
    deployed: { ...deployed, all: respell(deployed.all), dropped: respell(deployed.dropped) },
  };
}

function organizationChecks(input: PreflightInput, verdict: VerdictBuilder): OrganizationCheck[] {
  const { code, live, defaultOrgIds, deployed } = input;
  const ownId = live.model.defaultOrgId;
  const ownIdInCode = defaultOrgIds.includes(ownId) ? ownId : code.defaultOrgId;
  if (ownIdInCode !== ownId) {
    verdict.add(
      'warning',
      'organization',
      `These credentials deploy to organization ${ownId}, and the code takes them for organization ${ownIdInCode}. ` +
        `Write defaultOrgId: ${ownId}, or use other credentials.`,
    );
  }
  const declared = [ownIdInCode, ...code.organizations.map(({ id }) => id)];
  const left = deployed.dropped.organizations.map(({ id }) => id).filter((id) => id !== ownId && live.callers.has(id));
  return [...new Set([...declared, ...left])].flatMap((id) => {
    const isOwn = id === ownIdInCode;
    const ids = { code: id, live: isOwn ? ownId : id };
    const caller = live.callers.get(ids.live);
    const refuse = (reason: string): void =>
      verdict.add('error', 'organization', `The code deploys to organization ${ids.live}, ${reason}`);
    if (!isOwn && defaultOrgIds.includes(id)) {
      verdict.couldNotCheck(`Organization ${id}, which has credentials of its own. Run preflight with those too.`);
    } else if (!isOwn && live.server.auth !== 'basic') {
      refuse(
        'and a token can name no organization. Deploy with user:password, or give it a GrafanaInstance of its own.',
      );
    } else if (!caller)
      refuse('of which the user of GRAFANA_AUTH is not a member, or which does not exist. Add the user to it.');
    else return [new OrganizationCheck(input, verdict, caller, ids, isOwn)];
    return [];
  });
}

function noteUnchecked({ code, live, deployed }: PreflightInput, verdict: VerdictBuilder): void {
  if (live.licence.has('role API') && !live.model.target.pulled && rolesToRead(code, deployed).size > 0) {
    verdict.couldNotCheck(
      "The server's own actions, fixed roles and basic roles: that takes roles:read on roles:*. " +
        'The built-in catalog was used in their place.',
    );
  }
  if (!deployed.isComplete) {
    verdict.couldNotCheck(
      'What earlier deploys made, and what this one would delete. Pass --state with the output of "terraform state pull".',
    );
  }
  if (code.unclear.length > 0) {
    verdict.couldNotCheck(`What these resources need: ${someOf(code.unclear)}.`);
  }
}
