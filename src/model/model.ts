import type { Target } from '../catalog/catalog';
import type { KindWithLevels } from '../catalog/levels';
import type { EditableBasicRole, OrgRole } from '../catalog/names';
import type { Permission } from '../catalog/permission';
import type { ResourceKind } from '../catalog/resource-kinds';
import type { PrincipalKey } from './principal';
import type { SignIn } from './sign-in';

/**
 * Who holds what in one Grafana instance, as plain data. Every reader makes one and every writer takes one.
 * Any name, uid, id or scope may hold a placeholder for a value unknown until apply (support/unknown).
 */
export interface AccessModel {
  /** For people: `stack/instance`, or a server's URL. */
  name: string;
  /** The instances of synthesized output that it was read from. */
  origins: readonly InstanceOrigin[];
  url?: string;
  /** Only a live model lists everything. The others list what is managed or mentioned. */
  source: 'code' | 'plan' | 'state' | 'live' | 'provisioning';
  /** The kinds of which the source listed every resource. Of any other kind, one that is not here may still exist. */
  listedKinds: readonly ResourceKind[];
  /** The version, and any fixed, plugin or basic roles known better than the built-in catalog knows them. */
  target: Target;
  /** The organization that the credentials belong to. */
  defaultOrgId: number;
  /** Custom roles only. */
  roles: Role[];
  /** Differences from the basic roles of the target's catalog. */
  basicRoleEdits: BasicRoleEdit[];
  organizations: Organization[];
  /** Only those whose settings the source holds. */
  signIns: SignIn[];
  /** The uids of the data sources that hold alert history, as the code states them. */
  historyDataSources: string[];
  acknowledgements: Acknowledgement[];
  customFindings: CustomFinding[];
  /** The addresses of what bears on access in a way that the model cannot express. */
  unclear: string[];
  /** Those of them that may give anybody anything, such as a permission list that could not be read. */
  unreadGrants?: string[];
  /** What the source could not see, a sentence each. */
  unseen: string[];
}

export interface InstanceOrigin {
  readonly stack: string;
  readonly instance: string;
}

export interface Organization {
  id: number;
  /** Shown in place of an id that is unknown until apply, for which a negative one stands. */
  name?: string;
  /** Teams, users and service accounts. Basic roles and identity-provider groups need no entry. */
  principals: Principal[];
  holderLists: HolderList[];
  resources: Resource[];
  /** Those that are switched on. Only an audit of a live server reads them. */
  publicDashboards?: { readonly uid: string; readonly title: string }[];
}

interface Declaration {
  /** Where it was written: a construct path, or a file and line. */
  place?: string;
}

interface Ordered {
  /** The Terraform addresses that its block waits for. Only constructs set it: order gives nobody access. */
  dependsOn?: string[];
}

export interface Ownable extends Declaration, Ordered {
  /** The source creates and deletes it. Everything in a live model is owned. */
  owned?: boolean;
  /** It exists already, and the next deploy takes it over. */
  adopt?: boolean;
}

/** Whether a deploy makes it, so that it has nothing from before. */
export function isCreated(object: Ownable | undefined): boolean {
  return Boolean(object?.owned && !object.adopt);
}

export interface MayBeMissing {
  /** A reference that a deploy skips, with a warning, while Grafana lacks it. Never set on what is owned. */
  optional?: boolean;
}

export interface Principal extends Ownable, MayBeMissing {
  key: PrincipalKey;
  /** Oldest first. */
  formerNames?: string[];
  /** Grafana's numeric id, as text. */
  id?: string;
  /** A team's uid, where the source tells it. For a new team it is a placeholder. */
  uid?: string;
  /** The code uses the `uid` of a team that it refers to. */
  isUidUsed?: boolean;
  /** The placeholders by which other stacks know a service account's id. */
  otherIds?: string[];
  /** The user gave `id`, so nothing is looked up by name. */
  byId?: boolean;
  /** Of a user or service account. Absent: not known. */
  basicRole?: OrgRole;
  grafanaAdmin?: boolean;
  disabled?: boolean;
  /** Since a user or account was last used, or else made. Only an audit of a live server reads this and `lastingTokens`. */
  idleDays?: number;
  /** The names of an account's tokens that never expire. */
  lastingTokens?: string[];
  /** A team's contact address. */
  email?: string;
  /** Each of a team's three lists is absent where it is neither managed nor known. */
  members?: PrincipalKey[];
  admins?: PrincipalKey[];
  externalGroups?: string[];
}

export interface Role extends Ownable {
  name: string;
  uid?: string;
  /** The code uses the `uid` of a reference that does not state one. */
  isUidUsed?: boolean;
  formerName?: string;
  /** Absent for a global role. */
  orgId?: number;
  displayName?: string;
  description?: string;
  group?: string;
  hidden?: boolean;
  /** Absent: not known. */
  permissions?: Permission[];
  /** The actions that the code copies from other roles, and does not name itself. */
  copiedActions?: string[];
  /** Faults of the permissions are warnings, for this reason. */
  unchecked?: string;
}

export interface BasicRoleEdit extends Declaration, Ordered {
  role: EditableBasicRole;
  add: Permission[];
  remove: Permission[];
  /** The lower roles whose edits are among these. */
  carriedFrom?: EditableBasicRole[];
  /** Faults of the permissions are warnings, for this reason. */
  unchecked?: string;
  adopt?: boolean;
}

/** Who holds one role in one organization. */
export interface HolderList extends Declaration {
  /** The name of a fixed, plugin or custom role. */
  role: string;
  /** Tells a global custom role from a local one of the same name. */
  roleUid?: string;
  holders: PrincipalKey[];
  /** Nobody else holds the role. */
  exclusive: boolean;
  /** The holders whose assignments exist already. */
  adopted?: PrincipalKey[];
}

export const DEFAULT_GRANTS = ['kept', 'removed'] as const;
/** What became of the grants that Grafana gives Viewer and Editor on a new contact point or policy tree. */
export type DefaultGrants = (typeof DEFAULT_GRANTS)[number];

/** Something with a permission list of its own. */
export interface Resource extends Ownable, MayBeMissing {
  kind: ResourceKind;
  /** For a service account, its id. For a contact point, what its scope holds. For a policy tree, its name. */
  uid: string;
  /** Grafana's numeric id, where the source knows it. */
  id?: string;
  /** A folder's title, or the name of anything else. */
  title?: string;
  /** A data source that is looked up by `title`. */
  byName?: boolean;
  /** A live data source's plugin. */
  type?: string;
  /** Of a data source. Absent where they are neither managed nor read. */
  labelRules?: LabelRule[];
  /** A deploy writes `labelRules` without having read those that Grafana has. */
  overwritesLabelRules?: boolean;
  /** What manages a live folder, where that is Git Sync or another tool. */
  manager?: string;
  /** The uid of the folder that holds it, `null` at the top, absent where that is not known. */
  parent?: string | null;
  /** The code uses a folder's `securedUid`. */
  awaited?: boolean;
  /** What the code says of the default grants of a contact point or policy tree. It is believed, and proves nothing. */
  defaultGrants?: DefaultGrants;
  grants: Grant[];
  /** There are no other grants on it. Those on its ancestors still count. */
  exclusive: boolean;
}

/** Whoever is in the team sees only the data that one of the selectors matches. It gives no Query by itself. */
export interface LabelRule {
  readonly team: PrincipalKey;
  readonly selectors: readonly string[];
}

export interface Grant extends Declaration {
  holder: PrincipalKey;
  level: string;
  /** One of the grants that Grafana itself makes on a new resource. */
  byDefault?: boolean;
  /** The code gives it together with a label rule. */
  isFiltered?: boolean;
}

export interface Acknowledgement extends Declaration {
  rule: string;
  /** Absent for a basic role, which spans organizations. */
  orgId?: number;
  holder: PrincipalKey;
  /** What gives the access; see `viaKey`. */
  via: string;
  reason: string;
  /** The scopes that are accepted. Absent: those that the finding had when this was written. */
  scopes?: string[];
}

export const SEVERITIES = ['low', 'medium', 'high', 'critical'] as const;
/** How grave a risk is. */
export type Severity = (typeof SEVERITIES)[number];

/** What one of the user's own risk rules matched at synthesis, kept so that a review need not run their code. */
export interface CustomFinding {
  rule: string;
  severity: Severity;
  reason: string;
  holder: PrincipalKey;
  /** Permission keys. */
  permissions: string[];
}

export function emptyModel(
  fields: Pick<AccessModel, 'name' | 'source' | 'target'> & Partial<AccessModel>,
): AccessModel {
  const lists = { roles: [], basicRoleEdits: [], organizations: [], acknowledgements: [], customFindings: [] };
  return {
    defaultOrgId: 1,
    origins: [],
    listedKinds: [],
    historyDataSources: [],
    signIns: [],
    ...lists,
    unclear: [],
    unseen: [],
    ...fields,
  };
}

export function emptyOrganization(id: number): Organization {
  return { id, principals: [], holderLists: [], resources: [] };
}

/** The model's organization with this id, added if it is not there yet. */
export function ensureOrganization(model: AccessModel, id: number): Organization {
  let organization = model.organizations.find((candidate) => candidate.id === id);
  if (!organization) model.organizations.push((organization = emptyOrganization(id)));
  return organization;
}

/** Names what gives access: a role by name, a resource by uid, a team by name, a basic role. */
export function viaKey(kind: 'role' | 'basic role' | 'label rules' | KindWithLevels, name: string): string {
  return `${kind}:${name}`;
}
