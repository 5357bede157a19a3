import type { Role } from '../../model/model';
import { listOf } from '../../support/words';
import { rolesToRead, type Facts } from './facts';
import { checkHolderLists } from './holder-lists';
import { checkPrincipals } from './principals';
import { checkResources } from './resources';
import { checkBasicRoleEdit, checkCustomRoles } from './roles';
import { Site } from './site';
import { checkAgainstServer, checkEditionAndVersion } from './target';
import { Findings, type Verdict } from './verdict';

const MOST_NAMED = 5;

/** Whether these credentials can deploy this code to this server, and all that stands in the way. */
export function judgeDeploy(facts: Facts): Verdict {
  const { code, live } = facts;
  const { version, edition } = live.model.target;
  const findings = new Findings();
  checkEditionAndVersion(facts, findings);

  const unchanged = new Set<Role>();
  for (const site of sitesOf(facts, findings)) {
    checkPrincipals(site);
    checkResources(site);
    if (edition === 'oss') continue;
    for (const role of checkCustomRoles(site)) unchanged.add(role);
    checkHolderLists(site);
    if (site.isHome) for (const edit of code.basicRoleEdits) checkBasicRoleEdit(site, edit);
  }
  checkAgainstServer(facts, unchanged, findings);
  noteBlindSpots(facts, findings);

  const { deployable, ...found } = findings.result();
  const server = { url: live.model.name, version, edition, orgId: live.model.defaultOrgId };
  return { deployable, name: code.name, server, ...found };
}

function sitesOf(facts: Facts, findings: Findings): Site[] {
  const { code, live, defaultOrgIds, deployed } = facts;
  const ownId = live.model.defaultOrgId;
  const homeId = defaultOrgIds.includes(ownId) ? ownId : code.defaultOrgId;
  if (homeId !== ownId) {
    findings.add(
      'warning',
      'organization',
      `These credentials deploy to organization ${ownId}, and the code takes them for organization ${homeId}. ` +
        `Write defaultOrgId: ${ownId}, or use other credentials.`,
    );
  }
  const declared = [homeId, ...code.organizations.map(({ id }) => id)];
  const left = deployed.dropped.organizations.map(({ id }) => id).filter((id) => id !== ownId && live.callers.has(id));
  return [...new Set([...declared, ...left])].flatMap((id) => {
    const isHome = id === homeId;
    const ids = { code: id, live: isHome ? ownId : id };
    const caller = live.callers.get(ids.live);
    const refuse = (reason: string): void =>
      findings.add('error', 'organization', `The code deploys to organization ${ids.live}, ${reason}`);
    if (!isHome && defaultOrgIds.includes(id)) {
      findings.couldNotCheck(`Organization ${id}, which has credentials of its own. Run preflight with those too.`);
    } else if (!isHome && live.server.auth !== 'basic') {
      refuse(
        'and a token can name no organization. Deploy with user:password, or give it a GrafanaInstance of its own.',
      );
    } else if (!caller) refuse('which does not exist, or lacks the user of GRAFANA_AUTH. Add the user to it.');
    else return [new Site(facts, findings, caller, ids, isHome)];
    return [];
  });
}

function noteBlindSpots({ code, live, deployed }: Facts, findings: Findings): void {
  const { edition, pulled } = live.model.target;
  if (edition !== 'oss' && !pulled && rolesToRead(code, deployed).size > 0) {
    findings.couldNotCheck(
      "The server's own actions, fixed roles and basic roles: that takes roles:read on roles:*. " +
        'The built-in catalog was used in their place.',
    );
  }
  if (!deployed.isComplete) {
    findings.couldNotCheck(
      'What earlier deploys made, and what this one would delete. Pass --state with the output of "terraform state pull".',
    );
  }
  if (code.opaque.length > 0) {
    const addresses = code.opaque.map(({ address }) => address);
    findings.couldNotCheck(`What these resources need: ${listOf(addresses, MOST_NAMED)}.`);
  }
}
