export { accessMatchers } from './matchers';
export { accessSnapshot } from './snapshot';
export { StandInGrafana } from './stand-in';

export type {
  StandInAlertRuleProps,
  StandInDashboardProps,
  StandInDataSourceProps,
  StandInFault,
  StandInFolderProps,
  StandInGrafanaProps,
  StandInHoldersProps,
  StandInLabelRulesProps,
  StandInLeaverProps,
  StandInLicensedFeature,
  StandInNotificationProps,
  StandInPermission,
  StandInRequest,
  StandInResource,
  StandInRoleProps,
  StandInServiceAccountProps,
  StandInSignInProps,
  StandInTeamProps,
  StandInUserProps,
} from './stand-in/props';
export type { StandInState } from './stand-in/state';

// What the signatures above name.
export type { RuleOperation } from '../catalog/alerting';
export type { Edition } from '../catalog/catalog';
export type { Action, BasicRoleName, Declared, OrgRole } from '../catalog/names';
export type { GrafanaVersion } from '../catalog/version';
export type { AlertRuleCheck, AskedPrincipal, SilenceCheck } from '../constructs/access';
export type { Holder } from '../constructs/principals';
