import type { Target } from '../catalog/catalog';
import { isNotificationKind } from '../catalog/resource-kinds';
import type { Acknowledgement, CustomFinding, Principal, Resource, Role } from './model';

/**
 * What a review needs and Terraform's blocks do not say. It is the default of a variable, since that reaches
 * both the synthesized output and the plan without ever entering the state. Strings are Terraform templates.
 */
export const MANIFEST_VARIABLE = 'grafana_rbac_manifest';
/** Version 2 adds contact points and policy trees, and 3 anonymous access. Each manifest has the lowest version that can hold it. */
export const NEWEST_MANIFEST_VERSION = 3;

export interface Manifest {
  formatVersion: number;
  stack: string;
  instances: InstanceManifest[];
}

export interface InstanceManifest {
  name: string;
  /** `grafana` or `grafana.alias`. */
  provider: string;
  /** How the names of its resources start. A plan does not say which provider a deleted resource had. */
  addressPrefix: string;
  url?: string;
  defaultOrgId: number;
  target: Target;
  /** Referenced custom roles. */
  roles?: Pick<Role, 'name' | 'uid' | 'orgId' | 'permissions'>[];
  organizations?: OrganizationManifest[];
  historyDataSources?: string[];
  acknowledgements?: Omit<Acknowledgement, 'place'>[];
  customFindings?: CustomFinding[];
}

/** Referenced objects, and owned ones that were renamed. */
export interface OrganizationManifest {
  id: number;
  principals?: Pick<Principal, 'key' | 'id' | 'byId' | 'basicRole' | 'formerNames' | 'optional'>[];
  resources?: Pick<Resource, 'kind' | 'uid' | 'title' | 'parent' | 'byName' | 'optional' | 'defaultGrants'>[];
}

export function manifestVersionOf(instances: readonly InstanceManifest[]): number {
  const resources = instances.flatMap(({ organizations = [] }) =>
    organizations.flatMap((each) => each.resources ?? []),
  );
  if (instances.some(({ target }) => target.anonymous)) return 3;
  return resources.some(({ kind }) => isNotificationKind(kind)) ? 2 : 1;
}
