import type { PrincipalKey } from '../../model/principal';

// What a server says beyond the access model.

export type LicensedFeature = 'role API' | 'team sync' | 'data source grants';

/** Somebody else who makes and changes a folder. */
export interface FolderManager {
  readonly name: string;
  readonly isPlugin: boolean;
}

export interface OrganizationFacts {
  /** The user or service account of the credentials. */
  readonly callerKey?: PrincipalKey;
  /** For each team, whom team sync added. */
  readonly syncedMembers?: ReadonlyMap<PrincipalKey, readonly PrincipalKey[]>;
  /** The principals that a plugin or an identity provider manages. */
  readonly external?: ReadonlySet<PrincipalKey>;
  /** By uid. */
  readonly folderManagers?: ReadonlyMap<string, FolderManager>;
  /** By resource key, for those that Grafana was asked about: whom its name for the creator fits. */
  readonly creators?: ReadonlyMap<string, readonly PrincipalKey[] | 'untold'>;
  /** The keys of the resources that Grafana lacks, of a kind that it did not list. */
  readonly absent?: ReadonlySet<string>;
}

export interface ServerFacts {
  /** By organization. */
  readonly facts: ReadonlyMap<number, OrganizationFacts>;
  /** What the server does not show. */
  readonly unlicensed: ReadonlySet<LicensedFeature>;
}
