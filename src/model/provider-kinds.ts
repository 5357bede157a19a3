import { isNotificationKind, type NotificationKind, type ResourceKind } from '../catalog/resource-kinds';
import type { Resource } from './model';

/** A kind whose permission list the provider can write. */
export type ProviderKind = Exclude<ResourceKind, NotificationKind>;

export type ProviderResource = Resource & { readonly kind: ProviderKind };

export function isProviderResource(resource: Resource): resource is ProviderResource {
  return !isNotificationKind(resource.kind);
}

export interface ProviderKindFacts {
  /** The resource that creates one, and the lookup that finds one. */
  readonly objectType: string;
  /** The attributes of that resource which hold its identity, its label and its folder. */
  readonly uidAttribute: string;
  readonly titleAttribute?: string;
  readonly parentAttribute?: string;
  /** The resource that writes its whole permission list. With `_item` after it, the one that writes one grant. */
  readonly listType: string;
  /** The attribute of both that says which one the grants are on. */
  readonly targetAttribute: string;
  /** The attribute of a whole list's entry that names a basic role. Absent where none can hold a grant. */
  readonly basicRoleAttribute?: string;
  /** How our addresses call the kind. Users' state holds it, so it never changes. */
  readonly addressWord: string;
}

/** The provider's names for each kind, for the writer and the readers of Terraform alike. */
export const PROVIDER_KINDS = {
  folder: {
    objectType: 'grafana_folder',
    uidAttribute: 'uid',
    titleAttribute: 'title',
    parentAttribute: 'parent_folder_uid',
    listType: 'grafana_folder_permission',
    targetAttribute: 'folder_uid',
    basicRoleAttribute: 'role',
    addressWord: 'folder',
  },
  dashboard: {
    objectType: 'grafana_dashboard',
    uidAttribute: 'uid',
    parentAttribute: 'folder',
    listType: 'grafana_dashboard_permission',
    targetAttribute: 'dashboard_uid',
    basicRoleAttribute: 'role',
    addressWord: 'dashboard',
  },
  'data source': {
    objectType: 'grafana_data_source',
    uidAttribute: 'uid',
    titleAttribute: 'name',
    listType: 'grafana_data_source_permission',
    targetAttribute: 'datasource_uid',
    basicRoleAttribute: 'built_in_role',
    addressWord: 'data-source',
  },
  'service account': {
    objectType: 'grafana_service_account',
    uidAttribute: 'id',
    titleAttribute: 'name',
    listType: 'grafana_service_account_permission',
    targetAttribute: 'service_account_id',
    addressWord: 'service-account',
  },
} as const satisfies Record<ProviderKind, ProviderKindFacts>;

export const ALL_PROVIDER_KINDS = Object.keys(PROVIDER_KINDS) as readonly ProviderKind[];

/** Ends the name of the marker that guards a list. Users' state holds it. See `terraform/list-guard`. */
export const LIST_GUARD_SUFFIX = '__switch_and_change_holders_in_separate_deploys';
/** How the names end of the blocks that clear that marker. */
export const CLEARED_GUARD_SUFFIX = '__switched';
/** End the names of the markers that guard label rules. Users' state holds them. See `terraform/label-rules`. */
export const FILTER_GUARD_SUFFIX = '__deploy_withoutQuery_before_dropping_a_team';
export const REVOKING_GUARD_SUFFIX = '__finish_the_withoutQuery_deploy_first';

export type ListType = (typeof PROVIDER_KINDS)[ProviderKind]['listType'];

export function providerFactsOf(kind: ProviderKind): ProviderKindFacts & { readonly listType: ListType } {
  return PROVIDER_KINDS[kind];
}

/** The kind whose grants a resource type writes, as a whole list or as an item. */
export function kindGrantedBy(type: string): ProviderKind | undefined {
  return ALL_PROVIDER_KINDS.find((kind) => PROVIDER_KINDS[kind].listType === type.replace(/_item$/, ''));
}

export function kindCreatedBy(type: string): ProviderKind | undefined {
  return ALL_PROVIDER_KINDS.find((kind) => PROVIDER_KINDS[kind].objectType === type);
}
