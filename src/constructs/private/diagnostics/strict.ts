import { fullMessage, type Problems } from '../../../model/checks/problem';
import type { AccessModel } from '../../../model/model';
import type { InstanceState } from '../base/organization-scope';

interface Server {
  readonly instances: readonly { readonly instance: InstanceState; readonly model: AccessModel }[];
  readonly merged: AccessModel;
}

const isStrict = ({ props }: InstanceState): boolean => props.strict === true;

/** Makes an error of each warning that concerns a strict instance. It runs after every other check. */
export function enforceStrict(
  instances: readonly InstanceState[],
  servers: readonly Server[],
  problems: Problems,
): void {
  if (!instances.some(isStrict)) return;
  const pathOf = ({ construct }: InstanceState): string => construct.node.path;
  const innermostFirst = instances.toSorted((a, b) => pathOf(b).length - pathOf(a).length);
  const shared = new Set(servers.flatMap(sharedPlaces));
  for (const warning of problems.warnings) {
    const { code, place, subject } = warning;
    const owner = innermostFirst.find((instance) => `${place}/`.startsWith(`${pathOf(instance)}/`));
    // A warning that no instance owns may be the strict one's.
    if (owner && !isStrict(owner) && !shared.has(place)) continue;
    problems.error(code, place, `${fullMessage(warning)} (An error because of "strict".)`, subject);
  }
}

/** What two instances of one Grafana both declare has the place of only one, which may not be the strict one. */
function sharedPlaces({ instances, merged }: Server): (string | undefined)[] {
  const strict = instances.filter(({ instance }) => isStrict(instance));
  const declared = new Set(strict.flatMap(({ model }) => [...placesByObject(model).keys()]));
  return [...placesByObject(merged)].flatMap(([object, place]) => (declared.has(object) ? [place] : []));
}

function placesByObject({ organizations }: AccessModel): Map<string, string | undefined> {
  return new Map(
    organizations.flatMap(({ id, holderLists, resources, principals }) => [
      ...holderLists.map(({ role, place }): [string, string | undefined] => [`${id} role ${role}`, place]),
      ...resources.map(({ kind, uid, place }): [string, string | undefined] => [`${id} ${kind} ${uid}`, place]),
      ...principals.map(({ key, place }): [string, string | undefined] => [`${id} ${key}`, place]),
    ]),
  );
}
