import { hasUnknown } from '../../support/unknown';
import type { AccessModel, Principal, Resource } from '../model';
import type { Problems } from './problem';

/** Refuses the uses of an optional reference that a deploy could not skip. `model` is one instance's, merged. */
export function checkOptionalReferences({ organizations, basicRoleEdits }: AccessModel, problems: Problems): void {
  const edits = basicRoleEdits.flatMap(({ add, remove, place }) =>
    [...add, ...remove].filter(({ scope }) => hasUnknown(scope)).map(({ scope }) => ({ scope, place })),
  );
  const check = ({ optional, place }: Principal | Resource, name: string, id = ''): void => {
    if (!optional) return;
    if (hasUnknown(name))
      problems.error('unknown-until-apply', place, 'An optional reference cannot be a token. Take "optional" out.');
    const edit = hasUnknown(id) ? edits.find(({ scope }) => scope.includes(id)) : undefined;
    if (edit)
      problems.error(
        'cannot-be-optional',
        place,
        `${edit.place} needs its id, and an edit of a basic role cannot be skipped. Take "optional" out.`,
      );
  };
  for (const { principals, resources } of organizations) {
    for (const principal of principals) check(principal, principal.key, principal.id);
    const children = new Map(resources.filter(({ owned }) => owned).map(({ parent, place }) => [parent, place]));
    for (const resource of resources) {
      const { kind, uid, title = '', byName, optional, place } = resource;
      check(resource, byName ? title : uid, uid);
      if (optional && kind === 'folder' && children.has(uid))
        problems.error(
          'cannot-be-optional',
          place,
          `It is the parent of ${children.get(uid)}, which cannot be skipped. Take "optional" out.`,
        );
    }
  }
}
