import { resourceNamedBy, type ResourceKind } from '../../catalog/resource-kinds';
import { checkPrincipal } from '../../model/checks/principals';
import { checkResource } from '../../model/checks/resources';
import { FolderTree } from '../../model/folder-tree';
import { resourceKey } from '../../model/merge';
import { emptyOrganization, type Organization, type Principal, type Resource } from '../../model/model';
import { principalKind, principalName, principalScope, type PrincipalKey } from '../../model/principal';
import { getOrAdd, indexBy } from '../../support/collections';
import { unreachable } from '../../support/errors';
import { capitalized, quote } from '../../support/words';
import { call, code, imported, text, type Code, type Variable } from './code';
import { firstError, nameProblem } from './problems';
import type { ImportContext } from './import-context';

export type KindWithConstruct = 'folder' | 'data source';

/** Whether a construct can stand for a resource of this kind and its grants. */
export function hasConstruct(kind: ResourceKind): kind is KindWithConstruct {
  switch (kind) {
    case 'folder':
    case 'data source':
      return true;
    case 'dashboard':
    case 'service account':
    case 'contact point':
    case 'policy tree':
      return false;
    default:
      return unreachable(kind);
  }
}

export const CLASSES = {
  team: 'Team',
  user: 'User',
  'service-account': 'ServiceAccount',
  folder: 'Folder',
  'data source': 'DataSource',
} as const;

/** For checks that should not depend on a folder's ancestors. */
export const NO_FOLDERS = new FolderTree(emptyOrganization(0));

/** The principals, folders and data sources of one organization, as the code can name them. */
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
    const check = firstError((problems) => checkPrincipal({ key }, this.context.model, problems));
    return nameProblem(principalName(key)) ?? check;
  }

  /** Undefined for one that no construct can stand for. */
  principal(key: PrincipalKey): Variable | undefined {
    return this.remember(key, () => {
      const [kind, name, principal] = [principalKind(key), principalName(key), this.principals.get(key)];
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
  problemWithResource(kind: KindWithConstruct, uid: string): string | undefined {
    if (this.context.isLive && !this.resources.has(resourceKey({ kind, uid }))) return `There is no such ${kind}.`;
    const reference = { kind, uid, grants: [], exclusive: false };
    return (
      nameProblem(uid) ?? firstError((problems) => checkResource(reference, this.context.model, NO_FOLDERS, problems))
    );
  }

  resource(kind: KindWithConstruct, uid: string): Variable | undefined {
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

  /** The one object that a scope names. */
  ownerOf(scope: string): Variable | undefined {
    const principal = this.byScope.get(scope);
    if (principal) return this.principal(principal.key);
    const named = resourceNamedBy(scope);
    return named && hasConstruct(named.kind) ? this.resource(named.kind, named.uid) : undefined;
  }

  private remember(key: string, create: () => Variable | undefined): Variable | undefined {
    return getOrAdd(this.variables, key, () => create() ?? null) ?? undefined;
  }
}
