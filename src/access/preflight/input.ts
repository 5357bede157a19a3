import { basicRoleName, type EditableBasicRole, type OrgRole } from '../../catalog/names';
import type { Permission } from '../../catalog/permission';
import type { ResourceKind } from '../../catalog/resource-kinds';
import type { EditRecord } from '../../model/edit-record';
import { hasGrantList } from '../../model/grants';
import type { AccessModel } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import type { ProviderRelease } from '../../model/provider-release';
import type { FolderManager, LicensedFeature } from '../server/facts';

/** All that a preflight is decided from. */
export interface PreflightInput {
  readonly code: AccessModel;
  /** The `defaultOrgId` of each instance in `code`. Several mean that it is deployed with several sets of credentials. */
  readonly defaultOrgIds: readonly number[];
  readonly providerRelease: ProviderRelease;
  /** The edited basic roles whose plan fails once their record is lost: those without `adopt`. */
  readonly watchedRoles: readonly EditableBasicRole[];
  /** The plan will be given the verdict's `missingReferences`. */
  readonly passesMissing: boolean;
  readonly live: ServerView;
  readonly deployed: DeployedState;
}

export interface ServerView {
  readonly server: {
    readonly auth: 'bearer' | 'basic' | 'anonymous';
    readonly isGrafanaAdmin: boolean;
    readonly email?: string;
  };
  /** Only what the credentials may see. Its target is `pulled` where they may see every role. */
  readonly model: AccessModel;
  /** By organization. One that the credentials cannot enter is left out. */
  readonly callers: ReadonlyMap<number, Caller>;
  /** Whether the credentials have rights outside any organization, as changes to global and basic roles need. */
  readonly actsGlobally: boolean;
  readonly licence: ReadonlySet<LicensedFeature>;
  readonly editRecords: ReadonlyMap<EditableBasicRole, EditRecord>;
  readonly damagedRecords: readonly EditableBasicRole[];
}

export interface Caller {
  readonly held: readonly Permission[];
  /** Absent where the server does not tell who the credentials are. */
  readonly key?: PrincipalKey;
  readonly basicRole?: OrgRole;
  /** The principals that a plugin or an identity provider manages. */
  readonly external: ReadonlySet<PrincipalKey>;
  /** By uid. */
  readonly folderManagers: ReadonlyMap<string, FolderManager>;
  /** The uids of the dashboards that Grafana says it lacks. */
  readonly absentDashboards: ReadonlySet<string>;
  /** The uids of the dashboards in schema v2 that this release does not serve to the provider. */
  readonly unservedDashboards: ReadonlySet<string>;
  /** Whether the server listed its contact points, and its policy trees. */
  readonly shownKinds: readonly ResourceKind[];
}

/** From Terraform's state. None of it is ever shown: things are named as the code or the server names them. */
export interface DeployedState {
  /** Every stack's state was read, so what is not in `all` is not ours. */
  readonly isComplete: boolean;
  readonly all: AccessModel;
  /** What the state has and the code no longer does. The next deploy destroys its `owned` objects and its lists. */
  readonly dropped: AccessModel;
}

/** The names and uids of the roles whose permissions and holders a preflight needs. */
export function rolesToRead(code: AccessModel, { dropped }: DeployedState): Set<string> {
  return new Set(
    [code, dropped].flatMap(({ roles, organizations, basicRoleEdits }) => [
      ...roles.flatMap(({ name, uid }) => [name, uid ?? name]),
      ...organizations.flatMap(({ holderLists }) => holderLists.map(({ role }) => role)),
      ...basicRoleEdits.map(({ role }) => basicRoleName(role)),
    ]),
  );
}

/** The uids of the folders that the code takes over or grants on, and that somebody else may manage. */
export function foldersToRead({ organizations }: AccessModel): Set<string> {
  const folders = organizations.flatMap(({ resources }) => resources).filter(({ kind }) => kind === 'folder');
  return new Set(folders.filter((each) => each.adopt || (!each.owned && hasGrantList(each))).map(({ uid }) => uid));
}
