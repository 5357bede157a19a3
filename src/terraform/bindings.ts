import type { ListType } from '../model/provider-kinds';

// The provider types that we use, with the attributes that we set. Strings are Terraform templates.

interface InOrganization {
  org_id?: string;
}

export interface PermissionBlock {
  action: string;
  scope?: string;
}

export interface ListEntry {
  permission: string;
  team_id?: string;
  user_id?: string;
  role?: string;
  built_in_role?: string;
}

export interface DynamicBlock<Content> {
  for_each: string;
  content: Content;
}

/** A list, or an expression for one. */
type List = string[] | string;

export interface PermissionItem extends InOrganization {
  permission: string;
  team?: string;
  user?: string;
  role?: string;
}

/** Each also has the `targetAttribute` of its kind. */
type GrantBindings = Record<
  ListType,
  InOrganization & { permissions: ListEntry[]; dynamic?: { permissions: DynamicBlock<ListEntry>[] } }
> &
  Record<`${ListType}_item`, PermissionItem>;

export interface ResourceBindings extends GrantBindings {
  grafana_role: InOrganization & {
    name: string;
    uid?: string;
    global?: boolean;
    hidden?: boolean | string;
    description?: string;
    display_name?: string;
    group?: string;
    auto_increment_version?: boolean;
    permissions?: PermissionBlock[];
    dynamic?: { permissions: DynamicBlock<PermissionBlock> | DynamicBlock<PermissionBlock>[] };
  };
  grafana_role_assignment: InOrganization & {
    role_uid: string;
    teams: List;
    users: List;
    service_accounts: List;
  };
  grafana_role_assignment_item: InOrganization & {
    role_uid: string;
    team_id?: string;
    user_id?: string;
    service_account_id?: string;
  };
  grafana_team: InOrganization & { name: string; email?: string; members?: List; admins?: List };
  grafana_team_external_group: { team_id: string; groups: string[] };
  grafana_service_account: InOrganization & { name: string; role: string; is_disabled: boolean };
  grafana_folder: InOrganization & {
    uid: string;
    title: string;
    parent_folder_uid?: string;
    prevent_destroy_if_not_empty: true;
  };
  grafana_data_source_config_lbac_rules: { datasource_uid: string; rules: string };
  terraform_data: { input?: string };
}

export interface DataBindings {
  grafana_role: { name: string };
  grafana_teams: InOrganization;
  grafana_team: InOrganization & { name: string };
  grafana_folders: InOrganization;
  grafana_organization_user: InOrganization & { email: string };
  grafana_service_account: InOrganization & { name: string };
  grafana_dashboard: InOrganization & { uid: string };
  grafana_data_source: InOrganization & { uid?: string; name?: string };
}

export interface Condition {
  condition: string;
  error_message: string;
}

export interface MetaArguments {
  provider?: string;
  count?: string;
  for_each?: Record<string, true> | string;
  depends_on?: string[];
  lifecycle?: {
    prevent_destroy?: boolean;
    create_before_destroy?: boolean;
    ignore_changes?: string[];
    replace_triggered_by?: string[];
    precondition?: Condition[];
    postcondition?: Condition[];
  };
}
