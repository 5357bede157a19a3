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
  /** By uid, as is `folderCreators`. */
  readonly folderManagers?: ReadonlyMap<string, FolderManager>;
  readonly folderCreators?: ReadonlyMap<string, PrincipalKey>;
  /** By uid, for those that Grafana was asked about. `null`: nobody who is still there. */
  readonly dashboardCreators?: ReadonlyMap<string, PrincipalKey | null>;
  /** The keys of the resources that Grafana lacks, of a kind that it did not list. */
  readonly absent?: ReadonlySet<string>;
}

export interface ServerFacts {
  /** By organization. */
  readonly facts: ReadonlyMap<number, OrganizationFacts>;
  /** What the server does not show. */
  readonly unlicensed: ReadonlySet<LicensedFeature>;
}
