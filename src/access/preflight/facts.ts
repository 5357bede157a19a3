import { basicRoleName, type EditableBasicRole, type OrgRole } from '../../catalog/names';
import type { Permission } from '../../catalog/permission';
import type { EditRecord } from '../../model/edit-record';
import type { AccessModel } from '../../model/model';

/** All that a preflight is decided from. */
export interface Facts {
  readonly code: AccessModel;
  /** The `defaultOrgId` of each instance in `code`. Several mean that it is deployed with several tokens. */
  readonly defaultOrgIds: readonly number[];
  readonly live: LiveFacts;
  readonly deployed: DeployedFacts;
}

export interface LiveFacts {
  readonly server: { readonly auth: 'token' | 'basic' | 'anonymous'; readonly isGrafanaAdmin: boolean };
  /** Only what the credentials may see. Its target is `pulled` where they may see every role. */
  readonly model: AccessModel;
  /** By organization. One that the credentials cannot enter is left out. */
  readonly callers: ReadonlyMap<number, Caller>;
  /** The credentials count outside any organization, where global and basic roles are checked. */
  readonly actsGlobally: boolean;
  readonly editRecords: ReadonlyMap<EditableBasicRole, EditRecord>;
  readonly damagedRecords: readonly EditableBasicRole[];
}

export interface Caller {
  readonly held: readonly Permission[];
  readonly basicRole?: OrgRole;
}

/** From Terraform's state. None of it is ever shown: things are named as the code or the server names them. */
export interface DeployedFacts {
  /** Every stack's state was read, so what is not in `all` is not ours. */
  readonly isComplete: boolean;
  readonly all: AccessModel;
  /** What is `owned` here, and every list, the next deploy destroys. */
  readonly dropped: AccessModel;
}

/** The names and uids of the roles whose permissions and holders a preflight needs. */
export function rolesToRead(code: AccessModel, { dropped }: DeployedFacts): Set<string> {
  return new Set(
    [code, dropped].flatMap(({ roles, organizations, basicRoleEdits }) => [
      ...roles.flatMap(({ name, uid }) => [name, uid ?? name]),
      ...organizations.flatMap(({ holderLists }) => holderLists.map(({ role }) => role)),
      ...basicRoleEdits.map(({ role }) => basicRoleName(role)),
    ]),
  );
}
