import { Catalog, type RoleDefinition, type Target } from '../../../catalog/catalog';
import type { RemovalToCome } from '../../../model/comparison';
import type { InstanceManifest } from '../../../model/manifest';
import { resourceKey } from '../../../model/merge';
import type { Resource } from '../../../model/model';
import { indexBy, sortedBy } from '../../../support/collections';
import type { PlannedServer } from './planned-block';
import type { KnownPrincipal } from './principal-identities';
import type { KnownResource } from './resource-identities';
import type { StatedRole } from './role-identities';

/** One account of what the code only says about the server: its version and settings, and what its roles hold. */
export interface Belief {
  readonly target: Target;
  readonly roles: readonly StatedRole[];
}

/**
 * The later statements, and then what would be believed had this change edited none of them. A comparison is made
 * under each, so that no edit can cancel a gain. `catalogRoles` are the fixed and plugin roles in use.
 */
export function beliefsOf({ statements, fallback }: PlannedServer, catalogRoles: readonly string[]): [Belief, Belief] {
  const { earlier, later } = statements;
  const now = beliefOf(later.length > 0 ? later : (earlier ?? []), fallback);
  if (!earlier) {
    // A plan has no earlier statements to compare with, so any of them may be new.
    const { version, actions, roles } = now.target;
    const builtIn = {
      version,
      edition: 'enterprise',
      actions,
      roles: roles?.filter(({ name }) => !name.startsWith('basic:')),
    } as const;
    const { edition, pulled, viewersCanEdit, editorsCanAdmin } = now.target;
    const target = edition === 'oss' || pulled || viewersCanEdit || editorsCanAdmin ? builtIn : now.target;
    return [now, { target, roles: now.roles.map((role) => ({ ...role, permissions: role.permissions && [] })) }];
  }
  const then = earlier.length > 0 ? beliefOf(earlier, fallback) : now;
  return [completed(now, then, catalogRoles), completed(then, now, catalogRoles)];
}

function beliefOf(manifests: readonly InstanceManifest[], fallback: Target): Belief {
  const { target = fallback } = manifests[0] ?? {};
  const actions = manifests.flatMap((each) => each.target.actions ?? []);
  const roles = manifests.flatMap((each) => each.target.roles ?? []);
  const flags = {
    viewersCanEdit: target.viewersCanEdit || undefined,
    editorsCanAdmin: target.editorsCanAdmin || undefined,
  };
  return { target: { ...target, ...flags, actions, roles }, roles: manifests.flatMap((each) => each.roles ?? []) };
}

/** Adds the roles that only the other side's manifest describes, such as a plugin's role that the change declares. */
function completed(belief: Belief, other: Belief, catalogRoles: readonly string[]): Belief {
  const own = Catalog.of(belief.target);
  const theirs = Catalog.of(other.target);
  const borrowed = catalogRoles.flatMap((name): RoleDefinition[] => {
    const mine = own.role(name);
    const isNameOnly = mine?.plugin !== undefined && !mine.permissions && !theirs.role(name)?.plugin;
    const { uid, permissions } = (mine && !isNameOnly ? undefined : theirs.role(name)) ?? {};
    return uid === undefined
      ? []
      : [other.target.roles?.find((role) => role.name === name) ?? { name, uid, permissions }];
  });
  const merged = <T>(items: readonly T[], keyOf: (item: T) => string): T[] =>
    sortedBy(indexBy(items, keyOf).values(), keyOf);
  return {
    target: {
      ...belief.target,
      actions: merged([...(other.target.actions ?? []), ...(belief.target.actions ?? [])], ({ action }) => action),
      roles: merged([...borrowed, ...(belief.target.roles ?? [])], ({ name }) => name),
    },
    roles: merged([...other.roles, ...belief.roles], ({ orgId, name, uid }) => `${orgId} ${name} ${uid}`),
  };
}

export function versionNotes([{ target: later }, { target: earlier }]: readonly [Belief, Belief]): string[] {
  const was = Catalog.of(earlier);
  const is = Catalog.of(later);
  return was.version.release === is.version.release
    ? []
    : [`The code now says ${is.label}, not ${was.label}. What the upgrade itself changes is not shown.`];
}

/** The later ones first. */
export function allManifests({ statements }: PlannedServer): InstanceManifest[] {
  return [...statements.later, ...(statements.earlier ?? [])];
}

/** Names for ids. A stated basic role is left out: a review counts only what Terraform sets or looks up. */
export function statedPrincipals(manifests: readonly InstanceManifest[]): KnownPrincipal[] {
  return manifests
    .flatMap(({ organizations = [] }) => organizations)
    .flatMap(({ id: orgId, principals = [] }) =>
      principals.flatMap(({ key, id, formerNames }) =>
        id === undefined || formerNames?.length ? [] : [{ orgId, key, id }],
      ),
    );
}

export function statedResources(
  manifests: readonly InstanceManifest[],
): (KnownResource & Pick<Resource, 'defaultGrants'>)[] {
  return manifests
    .flatMap(({ organizations = [] }) => organizations)
    .flatMap(({ id: orgId, resources = [] }) => resources.map((resource) => ({ ...resource, orgId })));
}

/**
 * Where the code starts or stops calling default grants removed. That is never believed here, so it cancels no gain.
 * A plan has no earlier statements, and shows neither.
 */
export function defaultGrantChanges({ statements }: PlannedServer): { events: RemovalToCome[]; notes: string[] } {
  if (!statements.earlier) return { events: [], notes: [] };
  const keyOf = (resource: KnownResource): string => `${resource.orgId} ${resourceKey(resource)}`;
  const [earlier, later] = [statements.earlier, statements.later].map((manifests) =>
    indexBy(
      statedResources(manifests).filter(({ defaultGrants }) => defaultGrants === 'removed'),
      keyOf,
    ),
  );
  const started = [...(later ?? [])].flatMap(([key, resource]) => (earlier?.has(key) ? [] : resource));
  const stopped = statedResources(statements.later).filter(
    (each) => earlier?.has(keyOf(each)) && !later?.has(keyOf(each)),
  );
  return {
    events: started.map(({ orgId, kind, uid }) => ({ kind: 'default grants', orgId, resource: { kind, uid } })),
    notes: stopped.map(
      ({ kind, uid, title = uid }) =>
        `The default grants on ${kind} ${title} are no longer to be removed. When it is made anew, Viewers see it and Editors edit it.`,
    ),
  };
}
