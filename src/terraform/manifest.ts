import type { Target } from '../catalog/catalog';
import type { InstanceManifest, OrganizationManifest } from '../model/manifest';
import type { AccessModel, Organization } from '../model/model';
import { mapStrings, toTemplate } from '../model/template';
import { sortedBy } from '../support/collections';
import type { InstanceSettings } from './addresses';
import { addressPrefix } from './names';

const unlessEmpty = <T>(items: readonly T[]): T[] | undefined => (items.length > 0 ? [...items] : undefined);

export function instanceManifest(model: AccessModel, { name, provider }: InstanceSettings): InstanceManifest {
  const referenced = model.roles.filter(({ owned }) => !owned);
  const manifest: InstanceManifest = {
    name,
    provider,
    addressPrefix: addressPrefix(name),
    url: model.url,
    defaultOrgId: model.defaultOrgId,
    target: targetInUse(model),
    roles: unlessEmpty(referenced.map(({ name, uid, orgId, permissions }) => ({ name, uid, orgId, permissions }))),
    organizations: unlessEmpty(model.organizations.map(organizationManifest)),
    historyDataSources: unlessEmpty(model.historyDataSources),
    acknowledgements: unlessEmpty(model.acknowledgements.map((entry) => ({ ...entry, place: undefined }))),
    customFindings: unlessEmpty(model.customFindings),
  };
  return mapStrings(manifest, toTemplate);
}

function organizationManifest({ id, principals, resources }: Organization): OrganizationManifest {
  return {
    id,
    principals: unlessEmpty(
      principals
        .filter(({ owned, formerNames }) => !owned || formerNames?.length)
        .map(({ key, id, byId, basicRole, owned, formerNames, optional }) => ({
          key,
          id,
          byId: byId || undefined,
          basicRole,
          // A reference's former names only steer addresses. Nothing proves them, so no review may rest on them.
          formerNames: owned ? formerNames : undefined,
          optional,
        })),
    ),
    resources: unlessEmpty(
      resources
        // All that is stated of a service account is with its principal.
        .filter(({ kind, owned }) => !owned && kind !== 'service account')
        .map(({ kind, uid, title, parent, byName, optional, defaultGrants }) => ({
          kind,
          uid,
          title,
          parent,
          byName,
          optional,
          defaultGrants,
        })),
    ),
  };
}

/** A pulled catalog is large, and a review needs only the roles that somebody holds. */
function targetInUse({ target, organizations }: AccessModel): Target {
  const held = new Set(organizations.flatMap(({ holderLists }) => holderLists.map(({ role }) => role)));
  const roles = (target.roles ?? []).filter(({ name }) => held.has(name) || name.startsWith('basic:'));
  return {
    ...target,
    actions: unlessEmpty(sortedBy(target.actions ?? [], ({ action }) => action)),
    roles: unlessEmpty(sortedBy(roles, ({ name }) => name)),
  };
}
