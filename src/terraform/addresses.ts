import type { Principal } from '../model/model';
import { principalKind, principalName, type PrincipalKey } from '../model/principal';
import type { ProviderRelease } from '../model/provider-release';
import { SECURED_UID } from '../model/secured-uid';
import { bareId, toExpression } from '../model/template';
import { terraformName } from './names';

export interface InstanceSettings {
  /** The first part of every address. */
  readonly name: string;
  /** `grafana` or `grafana.alias`. */
  readonly provider: string;
  readonly defaultOrgId: number;
  readonly providerRelease: ProviderRelease;
}

/** Where the objects of one organization stand in Terraform. It follows from their identity alone. */
export class Addresses {
  /** The provider acts on the credentials' own organization when it is given none, and refuses `org_id` with a service account token. */
  readonly explicitOrgId: string | undefined;

  constructor(
    readonly instance: InstanceSettings,
    readonly orgId: number,
  ) {
    this.explicitOrgId = orgId === instance.defaultOrgId ? undefined : String(orgId);
  }

  name(...identity: string[]): string {
    return terraformName([this.instance.name, ...(this.explicitOrgId ? [`org${this.orgId}`] : []), ...identity]);
  }

  /** For what all organizations share. */
  instanceName(...identity: string[]): string {
    return terraformName([this.instance.name, ...identity]);
  }

  /** One holder's entry in a list. The holder is in the address, since the provider cannot change it in place. */
  itemName(list: string, holder: PrincipalKey): string {
    return this.name(list, principalKind(holder), principalName(holder));
  }

  importId(...parts: string[]): string {
    return [...(this.explicitOrgId ? [this.explicitOrgId] : []), ...parts].join(':');
  }

  principal(key: PrincipalKey): string {
    return `${principalKind(key) === 'team' ? 'grafana_team' : 'grafana_service_account'}.${this.name(principalName(key))}`;
  }

  folder(uid: string): string {
    return `grafana_folder.${this.name(uid)}`;
  }

  /** A global role stands in the default organization. */
  role(uid: string): string {
    return `grafana_role.${this.name(uid)}`;
  }

  /** Whether one lookup finds every team, so that there is a `teamIds`. */
  get listsTeams(): boolean {
    return this.instance.providerRelease.has('one lookup for all teams');
  }

  get teamIds(): string {
    return `${this.name()}_team_ids`;
  }

  get folderTitles(): string {
    return `${this.name()}_folder_titles`;
  }

  /** The local behind a folder's `securedUid`. */
  securedUid(uid: string): string {
    return this.name(uid) + SECURED_UID;
  }

  /** The local behind the `uid` of a role that the code refers to by name. */
  roleUid(name: string): string {
    return `${this.name('role', name)}__uid`;
  }

  /** The instance and organization, for people. */
  get label(): string {
    return this.instance.name + (this.explicitOrgId ? `/org${this.orgId}` : '');
  }

  /** How the variable of missing references names one, such as `grafana/user:ana@example.com`. */
  missingKey(key: string): string {
    return `${this.label}/${key}`;
  }

  /** The expression for the bare numeric id of a principal that the stack owns or looks up by name. */
  principalId(key: PrincipalKey, { owned, optional }: Pick<Principal, 'owned' | 'optional'> = {}): string {
    const name = this.name(principalName(key)) + (optional && !owned ? '[0]' : '');
    if (principalKind(key) === 'user') return `data.grafana_organization_user.${name}.user_id`;
    if (principalKind(key) !== 'team') return bareId(`${owned ? '' : 'data.'}grafana_service_account.${name}.id`);
    if (owned) return `grafana_team.${name}.team_id`;
    if (!this.listsTeams) return `data.grafana_team.${name}.team_id`;
    return `local.${this.teamIds}[${toExpression(principalName(key))}]`;
  }

  teamUid(key: PrincipalKey, owned: boolean): string {
    return `${owned ? '' : 'data.'}${this.principal(key)}.team_uid`;
  }

  dataSourceUid(name: string, optional: boolean): string {
    return `data.grafana_data_source.${this.name('named', name)}${optional ? '[0]' : ''}.uid`;
  }
}
