export { Access } from './constructs/access';
export { AlertingFolderRole, type AlertingFolderRoleProps } from './constructs/alerting-folder-role';
export { BasicRole, type BasicRoleProps } from './constructs/basic-role';
export { CustomRole, type CustomRoleProps } from './constructs/custom-role';
export { DataSource } from './constructs/data-source';
export { FixedRole } from './constructs/fixed-role';
export { Folder, type FolderProps } from './constructs/folder';
export { GrafanaInstance } from './constructs/grafana-instance';
export type { GrafanaInstanceProps } from './constructs/grafana-instance-props';
export { Organization } from './constructs/organization';
export { ServiceAccount, type ServiceAccountProps } from './constructs/service-account';
export { Team, type TeamProps } from './constructs/team';
export { User } from './constructs/user';

export type { Decision, WhoCan } from './access/decide';
export type { RiskRule } from './access/risk/rule';
export type { Action, FixedRoleName } from './catalog/names';
export type { RolePermission } from './constructs/permissions';
export type { Holder } from './constructs/principals';
