import { makesCreatorAdmin } from '../../catalog/creator-grant';
import { levelActions } from '../../catalog/levels';
import type { ProblemLevel } from '../../model/checks/problem';
import type { Resource } from '../../model/model';
import type { OrganizationCheck } from './organization-check';

// What the credentials come to hold during a deploy, as the creator of new folders and dashboards.

export function isNew(org: OrganizationCheck, resource: Resource): boolean {
  return resource.owned === true && !resource.adopt && !org.counterparts.resource(resource);
}

/**
 * The level for an action that the credentials lack on a resource. It is only a warning where a new grant on it, or on a
 * folder above, should give it: a setting can turn those grants off.
 */
export function levelOfLack(org: OrganizationCheck, resource: Resource | undefined, action: string): ProblemLevel {
  const lineage = resource ? [resource, ...org.codeTree.ancestorsOf(resource).map((uid) => org.codeTree.get(uid))] : [];
  return lineage.some((each) => each && newActionsOn(org, each).includes(action)) ? 'warning' : 'error';
}

/** What the credentials hold on the resource itself, once the deploy has made it and written its list. */
export function newActionsOn(org: OrganizationCheck, resource: Resource): string[] {
  const isAdmin = isNew(org, resource) && keepsCreatorGrant(org, resource);
  return (isAdmin && levelActions(resource.kind, 'Admin', org.catalog)) || [];
}

/** A whole list removes the creator's grant, unless it repeats it, or a licensed Grafana hides it from the creator. */
function keepsCreatorGrant(org: OrganizationCheck, resource: Resource): boolean {
  const { exclusive, grants } = resource;
  const isRepeated = grants.some(({ holder, level }) => holder === org.caller.key && level === 'Admin');
  return getsCreatorGrant(org, resource) && (!exclusive || isRepeated || hidesOwnGrant(org));
}

export function getsCreatorGrant({ input, catalog }: OrganizationCheck, { kind, parent }: Resource): boolean {
  const { auth } = input.live.server;
  if (auth === 'anonymous' || (kind !== 'folder' && kind !== 'dashboard')) return false;
  const creator = auth === 'basic' ? 'user' : 'service account';
  return makesCreatorAdmin(catalog.version, { kind, creator, isNested: Boolean(parent) });
}

export function hidesOwnGrant({ caller, input }: OrganizationCheck): boolean {
  return caller.key === undefined && input.live.licence.has('role API');
}
