import type { Construct } from 'constructs';
import type { Catalog } from '../catalog/catalog';
import { FEATURES } from '../catalog/features';
import { DEFAULT_POLICY_TREE, POLICY_TREE_SCOPE } from '../catalog/scope';
import { NotificationResource, type NotificationReferenceOptions } from './private/base/notification-resource';
import { OrganizationScope } from './private/base/organization-scope';
import type { ReferenceType } from './private/permissions/read-references';

/**
 * A tree of notification policies that exists, or that your own Terraform makes. It has permissions from Grafana 13.
 *
 * @example
 * const routes = PolicyTree.fromName(grafana, 'cards', { defaultGrants: 'removed' });
 * new NotificationRole(grafana, 'Routing', { name: 'custom:routing', access: 'edit', policyTrees: [routes] }).assignTo(sre);
 */
export class PolicyTree extends NotificationResource {
  /** `notifications.alerting.grafana.app/routingtrees:uid:…`, for permissions on this tree. */
  readonly scope: string;
  /** @internal */
  readonly _kind = 'policy tree';

  private constructor(
    scope: Construct,
    id: string,
    /** Its name in Grafana. */
    readonly name: string,
  ) {
    super(scope, id);
    this.scope = POLICY_TREE_SCOPE + name;
  }

  /** By its name, or a token for it. */
  static fromName(scope: Construct, name: string, options: NotificationReferenceOptions = {}): PolicyTree {
    const organization = OrganizationScope.of(scope);
    const tree = organization.reference('PolicyTree', name, (id) => new PolicyTree(organization.construct, id, name));
    tree._options.add(options);
    return tree;
  }

  /** The tree that takes every alert which names no other. Grafana's API calls it `user-defined`. */
  static default(scope: Construct, options: NotificationReferenceOptions = {}): PolicyTree {
    return PolicyTree.fromName(scope, DEFAULT_POLICY_TREE, options);
  }

  /** @internal */
  get _uid(): string {
    return this._resolve(this.name);
  }
}

export const POLICY_TREES: ReferenceType<PolicyTree> = {
  is: (value) => value instanceof PolicyTree,
  className: 'PolicyTree',
  call: 'fromName(grafana, name)',
};

/** Who routes, before a team can own a tree. */
export function onlyOneTree({ label }: Catalog): string {
  return (
    `${label} has one policy tree for all teams; trees of their own came in ${FEATURES['policy tree permissions']}. ` +
    'Admins route there, and Editors until they are confined. Let each rule name its contact point instead.'
  );
}
