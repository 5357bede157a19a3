import { grantsToDefaultHolders } from '../../access/drift/default-grants';
import { contactPointName, contactPointUid } from '../../catalog/contact-point';
import { isBuiltIn, resourceNamedBy, type NotificationKind, type ResourceName } from '../../catalog/resource-kinds';
import { DEFAULT_POLICY_TREE } from '../../catalog/scope';
import { checkPrincipal } from '../../model/checks/principals';
import { checkResource } from '../../model/checks/resources';
import { FolderTree } from '../../model/folder-tree';
import { resourceKey } from '../../model/merge';
import { emptyOrganization, type Organization, type Principal, type Resource } from '../../model/model';
import { principalKind, principalName, principalScope, type PrincipalKey } from '../../model/principal';
import { RESOURCE_CLASSES } from '../../model/resource-names';
import { getOrAdd, indexBy } from '../../support/collections';
import { unreachable } from '../../support/errors';
import { capitalized, quote } from '../../support/words';
import { call, code, imported, object, text, type Code, type Variable } from './code';
import type { ImportContext } from './import-context';
import { firstError, nameProblem } from './problems';

/** The kinds that the code refers to by uid, and whose grants it can write. */
export type KindByUid = 'folder' | 'dashboard' | 'data source';

export const CLASSES = {
  team: 'Team',
  user: 'User',
  'service-account': 'ServiceAccount',
  ...RESOURCE_CLASSES,
} as const;

/** For checks that should not depend on a folder's ancestors. */
export const NO_FOLDERS = new FolderTree(emptyOrganization(0));

/** The principals and resources of one organization, as the code can name them. */
export class Inventory {
  /** The scope of its constructs. */
  readonly scope: Variable;
  readonly isDefault: boolean;
  private readonly principals: ReadonlyMap<PrincipalKey, Principal>;
  private readonly byScope: ReadonlyMap<string | undefined, Principal>;
  private readonly byNormalKey: ReadonlyMap<string, Principal>;
  private readonly resources: ReadonlyMap<string, Resource>;
  private readonly variables = new Map<string, Variable | null>();

  constructor(
    readonly context: ImportContext,
    readonly organization: Organization,
  ) {
    const { id, principals, resources } = organization;
    this.isDefault = id === context.model.defaultOrgId;
    const lookup = call(code`${imported('Organization')}.fromId`, context.grafana, String(id));
    this.scope = this.isDefault ? context.grafana : { name: `org${id}`, lookup, shared: true };
    this.principals = indexBy(principals, ({ key }) => key);
    this.byNormalKey = indexBy(principals.toReversed(), ({ key }) => key.normalize());
    this.byScope = indexBy(
      principals.filter(({ key, id }) => id !== undefined && principalKind(key) !== 'user'),
      principalScope,
    );
    this.resources = indexBy(resources, resourceKey);
  }

  /** How a note calls an object that has no file and line. */
  placeOf(what: string, name: string): string {
    return `${what} ${quote(name)}${this.isDefault ? '' : ` of organization ${this.organization.id}`}`;
  }

  nameFor(name: string, noun: string): string {
    return this.context.names.take(name, noun, this.isDefault ? '' : `Org${this.organization.id}`);
  }

  /** `new Class(scope, 'Id', props)`. The id is no part of any Terraform address. */
  construct(className: string, variableName: string, props: Code): Code {
    return call(code`new ${imported(className)}`, this.scope, text(capitalized(variableName)), props);
  }

  /** Why the principal cannot be looked up or owned by its name. */
  problemWithName({ key, byId }: Principal): string | undefined {
    if (byId) return 'Grafana does not list it under a name of its own.';
    if (this.byNormalKey.get(key.normalize())?.key !== key) return 'Terraform cannot tell its name from another.';
    // A team is found in a list that Terraform has respelt too. The others are looked up by name.
    if (key !== key.normalize() && principalKind(key) !== 'team')
      return 'Its name has a decomposed accent, which Terraform cannot write.';
    const check = firstError((problems) => checkPrincipal({ key }, this.context.model, problems));
    return nameProblem(principalName(key)) ?? check;
  }

  /** Undefined for one that no construct can stand for. */
  principal(key: PrincipalKey): Variable | undefined {
    return this.remember(key, () => {
      const kind = principalKind(key);
      const name = principalName(key);
      const principal = this.principals.get(key);
      if (!principal || !(kind === 'team' || kind === 'user' || kind === 'service-account')) return undefined;
      const from = (method: string, value: string): Code =>
        call(code`${imported(CLASSES[kind])}.${method}`, this.scope, text(value));
      const isNamed = this.problemWithName(principal) === undefined;
      if (kind === 'user') {
        const variableName = this.nameFor(name.replace(/@[^@]*$/, ''), kind);
        return isNamed ? { name: variableName, lookup: from('fromEmail', name) } : undefined;
      }
      const lookup = isNamed ? from('fromName', name) : principal.id && from('fromId', principal.id);
      return lookup ? { name: this.nameFor(name, kind === 'team' ? kind : 'account'), lookup } : undefined;
    });
  }

  /** Why no construct can refer to it. A server's list is complete, and a reference to what it lacks fails the plan. */
  problemWithResource(kind: KindByUid, uid: string): string | undefined {
    if (this.context.isLive && !this.resources.has(resourceKey({ kind, uid }))) return `There is no such ${kind}.`;
    return this.problemWithReference({ kind, uid });
  }

  private problemWithReference(name: ResourceName): string | undefined {
    const reference = { ...name, grants: [], exclusive: false };
    return (
      nameProblem(name.uid) ??
      firstError((problems) => checkResource(reference, this.context.model, NO_FOLDERS, problems))
    );
  }

  resource(kind: KindByUid, uid: string): Variable | undefined {
    const key = resourceKey({ kind, uid });
    return this.remember(key, () => {
      if (this.problemWithResource(kind, uid) !== undefined) return undefined;
      const title = this.resources.get(key)?.title ?? '';
      return {
        name: this.nameFor(/[a-z]/i.test(title) ? title : uid, kind),
        lookup: call(code`${imported(CLASSES[kind])}.fromUid`, this.scope, text(uid)),
      };
    });
  }

  /** A long name is hashed in the uid, and then only the server knows it. */
  contactPointName(uid: string): string | undefined {
    return this.resources.get(resourceKey({ kind: 'contact point', uid }))?.title ?? contactPointName(uid);
  }

  /** Undefined for one that the server lacks, or whose name is not known or cannot be written. */
  notification(kind: NotificationKind, uid: string): Variable | undefined {
    const key = resourceKey({ kind, uid });
    return this.remember(key, () => {
      const found = this.resources.get(key);
      if (isBuiltIn({ kind, uid }) || (!found && this.context.source.listedKinds.includes(kind))) return undefined;
      const name = kind === 'policy tree' ? uid : this.contactPointName(uid);
      if (name === undefined || nameProblem(name) || this.problemWithReference({ kind, uid })) return undefined;
      // Synthesis puts a name in its normal form, and the scope follows from the name.
      if (kind === 'contact point' && contactPointUid(name.normalize()) !== uid) return undefined;

      // Whether default grants that are still there are meant to stay is for the user to say.
      const areRemoved = found?.exclusive && grantsToDefaultHolders(kind, found).length === 0;
      const options = areRemoved ? object({ defaultGrants: text('removed') }) : undefined;
      const isDefault = kind === 'policy tree' && uid === DEFAULT_POLICY_TREE;
      const callee = code`${imported(CLASSES[kind])}.${isDefault ? 'default' : 'fromName'}`;
      return {
        name: this.nameFor(isDefault ? 'default' : name, kind),
        lookup: call(callee, this.scope, isDefault ? undefined : text(name), options),
      };
    });
  }

  /** The one object that a scope names. */
  ownerOf(scope: string): Variable | undefined {
    const principal = this.byScope.get(scope);
    if (principal) return this.principal(principal.key);
    const named = resourceNamedBy(scope);
    if (!named) return undefined;
    const { kind, uid } = named;
    switch (kind) {
      case 'folder':
      case 'data source':
        return this.resource(kind, uid);
      case 'dashboard':
        // A reference fails the plan where the dashboard is missing, which files do not tell.
        return this.context.isLive ? this.resource(kind, uid) : undefined;
      case 'service account':
        // One that exists was found as a principal.
        return undefined;
      case 'contact point':
      case 'policy tree':
        return this.notification(kind, uid);
      default:
        return unreachable(kind);
    }
  }

  private remember(key: string, create: () => Variable | undefined): Variable | undefined {
    return getOrAdd(this.variables, key, () => create() ?? null) ?? undefined;
  }
}
