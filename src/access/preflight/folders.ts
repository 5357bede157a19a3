import { resourceScope } from '../../catalog/resource-kinds';
import { FOLDER_SCOPE, GENERAL_FOLDER } from '../../catalog/scope';
import type { Resource } from '../../model/model';
import { givenName } from '../../model/resource-names';
import { quote } from '../../support/words';
import { levelOfLack, newActionsOn } from './new-grants';
import type { OrganizationCheck } from './organization-check';

/** What it takes to create, change or move a folder that the code owns. */
export function needToManageFolder(org: OrganizationCheck, folder: Resource, live: Resource | undefined): void {
  const { credentials, catalog } = org;
  const subject = org.describe('folder', givenName(folder));
  const exists = live !== undefined || folder.adopt === true;
  const scope = resourceScope(folder);
  if (exists) credentials.need(['folders:read', 'folders:write'], scope, `manage ${subject}`);
  else {
    // The provider reads it back, which the default grants allow a Viewer or an Editor.
    const level = folder.parent || folder.exclusive ? levelOfLack(org, folder, 'folders:read') : 'warning';
    credentials.need(['folders:read'], scope, `create ${subject}`, level);
  }
  if (live ? (live.parent ?? null) === (folder.parent ?? null) : exists) return;

  const purpose = `${exists ? 'move' : 'create'} ${subject}`;
  const parent = folder.parent ? org.codeTree.get(folder.parent) : undefined;
  const parentScope = FOLDER_SCOPE + (folder.parent ?? GENERAL_FOLDER);
  const needOnParent = (action: string): void =>
    credentials.need([action], parentScope, purpose, levelOfLack(org, parent, action));
  if (catalog.action('folders:create')?.scopes.length !== 0) needOnParent('folders:create');
  else {
    credentials.need(['folders:create'], '', purpose);
    if (folder.parent) needOnParent('folders:write');
  }
  if (live && catalog.version.has('no folder move that raises the mover')) {
    const reason = `${purpose}, since they hold that where it goes`;
    credentials.need(actionsAtDestination(org, parentScope), scope, reason);
  }

  const namesake = org.counterparts.namesake(folder);
  if (!namesake) return;
  org.verdict.add(
    'warning',
    'exists',
    `The title of ${subject} is already that of folder ${quote(namesake.uid)} in the same place, which some ` +
      'versions refuse. To take that one over, write its uid and adopt: true.',
  );
}

/** Grafana counts what is held on the new parent or a folder above it by name, and no wildcard. */
function actionsAtDestination(org: OrganizationCheck, parentScope: string): string[] {
  const scopes = org.credentials.resolve(parentScope);
  const held = org.caller.held.filter(({ scope }) => scopes.includes(scope)).map(({ action }) => action);
  const folders = [...org.codeTree.all()].filter((each) => scopes.includes(resourceScope(each)));
  return [...new Set([...held, ...folders.flatMap((each) => newActionsOn(org, each))])];
}
