import { isNotificationKind, type ResourceKind } from '../catalog/resource-kinds';
import { quote } from '../support/words';
import type { Resource } from './model';

/** The construct that stands for each kind. */
export const RESOURCE_CLASSES = {
  folder: 'Folder',
  dashboard: 'Dashboard',
  'data source': 'DataSource',
  'service account': 'ServiceAccount',
  'contact point': 'ContactPoint',
  'policy tree': 'PolicyTree',
} as const satisfies Record<ResourceKind, string>;

function isGivenByName({ kind, byName }: Resource): boolean {
  return byName === true || kind === 'service account' || isNotificationKind(kind);
}

/** What the code calls a resource: the name that it is found by, or else its uid. */
export function givenName(resource: Resource): string {
  return (isGivenByName(resource) ? resource.title : undefined) ?? resource.uid;
}

/** How the code refers to it, for a message: `Folder.fromUid("ops")`. */
export function referenceCall(resource: Resource): string {
  return `${RESOURCE_CLASSES[resource.kind]}.from${isGivenByName(resource) ? 'Name' : 'Uid'}(${quote(givenName(resource))})`;
}
