export {
  Access,
  type AlertRuleCheck,
  type AskedPrincipal,
  type IsolationOptions,
  type SilenceCheck,
  type AskedResource,
} from './constructs/access';
export { AlertingFolderRole, type AlertingFolderRoleProps } from './constructs/alerting-folder-role';
export { BasicRole, type BasicRoleProps } from './constructs/basic-role';
export { ContactPoint } from './constructs/contact-point';
export { CustomRole, type CustomRoleProps, type CustomRoleReferenceOptions } from './constructs/custom-role';
export { Dashboard, type DashboardReferenceOptions } from './constructs/dashboard';
export { DataSource, type DataSourceOptions, type FilteredQueryOptions } from './constructs/data-source';
export { FixedRole } from './constructs/fixed-role';
export { Folder, type FolderProps, type FolderReferenceOptions } from './constructs/folder';
export { GrafanaInstance } from './constructs/grafana-instance';
export { NotificationRole, type NotificationRoleProps } from './constructs/notification-role';
export type { NotificationAccess } from './catalog/notification-access';
export { Organization } from './constructs/organization';
export { PolicyTree } from './constructs/policy-tree';
export {
  ServiceAccount,
  type ServiceAccountProps,
  type ServiceAccountReferenceOptions,
} from './constructs/service-account';
export { signInRoleSettings, type SignInRoleOptions, type SignInRoleSettings } from './constructs/sign-in';
export { Team, type TeamProps, type TeamReferenceOptions } from './constructs/team';
export { TeamAlerting, type TeamAlertingProps } from './constructs/team-alerting';
export { User, type PrincipalReferenceOptions } from './constructs/user';

export type { AbilityId } from './access/abilities/abilities';
export type { ResourceAbilityId } from './access/abilities/resource-abilities';
export type { Decision, GrantPath, WhoCan } from './access/questions/decide';
export type { Isolation, Leak, LeakAbility } from './access/isolation/leak';
export type { RiskGrant, RiskRule } from './access/risk/rule';
export type { BuiltInRiskRuleId } from './access/risk/rule-ids';
export type { AlertingAccess, RuleOperation } from './catalog/alerting';
export type { AlertingArea, AlertingAreas } from './catalog/alerting-areas';
export type { Edition } from './catalog/catalog';
export type { DashboardLevel, DataSourceLevel, FolderLevel, ServiceAccountLevel } from './catalog/levels';
export type { Action, BasicRoleName, Declared, EditableBasicRole, FixedRoleName, OrgRole } from './catalog/names';
export type { Permission } from './catalog/permission';
export type { GrafanaVersion } from './catalog/version';
export type { GrafanaInstanceProps } from './constructs/grafana-instance-props';
export type { CopyableRoleName, RolePermission } from './constructs/permissions';
export type { Grantee, Holder } from './constructs/principals';
export type { AcknowledgeOptions } from './constructs/private/base/access-source';
export type { RoleReferenceOptions } from './constructs/private/base/assignable-role';
export type { NotificationReferenceOptions } from './constructs/private/base/notification-resource';
export type { RawResource } from './constructs/raw-resource';
export type { DefaultGrants, Severity } from './model/model';

// What the commands print as JSON.
export type { PreflightOutput } from './access/preflight/verdict';
export type { PullOutput } from './catalog/catalog-file';
export type { ImportOutput, InitOutput, RemoveDefaultGrantsOutput } from './render/output/adoption';
export type { AuditFinding, ReportOutput, ShownInstance, ShownPrincipal, ShowOutput } from './render/output/overviews';
export type {
  CanAnswer,
  CanOutput,
  RoleOutput,
  RolesOutput,
  WhoCanAnswer,
  WhoCanOutput,
} from './render/output/questions';
export type {
  DriftOutput,
  ReviewChange,
  ReviewEntry,
  ReviewFinding,
  ReviewOutput,
  ReviewRemark,
} from './render/output/review';
export type { PermissionStatement } from './render/output/statement';
