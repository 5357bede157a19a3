import type { PrincipalKind } from '../../../model/principal';

/** What a type of resource or lookup stands for in Grafana. */
export interface ObjectType {
  readonly noun: string;
  readonly principal?: PrincipalKind;
  /** The attributes that hold its id. The configuration may set the first. */
  readonly ids: readonly [string, ...string[]];
  /** The attributes that a lookup finds it by. */
  readonly names: readonly string[];
  /** Two may have one name, so a name does not say which is meant. */
  readonly hasNamesakes?: boolean;
  readonly spansOrganizations?: boolean;
}

export const TEAM: ObjectType = { noun: 'team', principal: 'team', ids: ['team_id', 'id'], names: ['name'] };
const USER: ObjectType = {
  noun: 'user',
  principal: 'user',
  ids: ['user_id', 'id'],
  names: ['email', 'login'],
  spansOrganizations: true,
};
export const ROLE: ObjectType = { noun: 'role', ids: ['uid', 'id'], names: ['name'] };
export const OBJECT_TYPES: ReadonlyMap<string, ObjectType> = new Map<string, ObjectType>([
  ['grafana_team', TEAM],
  ['grafana_user', USER],
  ['grafana_organization_user', USER],
  ['grafana_role', ROLE],
  ['grafana_service_account', { noun: 'service account', principal: 'service-account', ids: ['id'], names: ['name'] }],
  ['grafana_cloud_stack_service_account', { noun: 'Cloud service account', ids: ['id'], names: ['name'] }],
  ['grafana_organization', { noun: 'organization', ids: ['org_id', 'id'], names: ['name'], spansOrganizations: true }],
  ['grafana_data_source', { noun: 'data source', ids: ['uid', 'id'], names: ['name'] }],
  ['grafana_folder', { noun: 'folder', ids: ['uid', 'id'], names: ['title'], hasNamesakes: true }],
  ['grafana_dashboard', { noun: 'dashboard', ids: ['uid', 'id'], names: [], hasNamesakes: true }],
]);

export function idAttributesOf(type: string): readonly string[] {
  return OBJECT_TYPES.get(type)?.ids ?? [];
}
