import { FILTER_GUARD_SUFFIX, kindGrantedBy, LIST_GUARD_SUFFIX } from '../../../model/provider-kinds';
import type { Instance } from '../output/output';
import type { Stack } from '../output/stack';
import { fields, own, text } from '../syntax/block';

// When one of our lists turns from whole to additive, the whole list is forgotten, and a guard fails the plan unless
// the items have the same holders. See terraform/list-guard.

/** Whether a whole list that is forgotten can leave nothing behind. */
export function isGuarded({ type, address, stack }: Instance): boolean {
  const name = address.slice(type.length + 1);
  if (type === 'grafana_role_assignment')
    return stack.definition(`terraform_data.${name}${LIST_GUARD_SUFFIX}`) !== undefined;
  const isOurs = stack.file.manifest?.instances.some(({ addressPrefix }) => name.startsWith(addressPrefix)) ?? false;
  return isOurs && kindGrantedBy(type) !== undefined && !type.endsWith('_item');
}

/** A note for each guard that will fail the plan. */
export function refusalsIn(earlier: Stack | undefined, later: Stack | undefined): string[] {
  if (!earlier || !later) return [];
  const released = new Set(later.section('moved').map(({ from }) => text(from)));
  const guards = Object.entries(fields(fields(later.file.configuration.resource).terraform_data));
  return guards.flatMap(([name, body]) => {
    const address = `terraform_data.${name}`;
    const suffix = [LIST_GUARD_SUFFIX, FILTER_GUARD_SUFFIX].find((each) => name.endsWith(each));
    if (!suffix || fields(fields(body).lifecycle).prevent_destroy !== true) return [];
    const markers = Object.keys(fields(fields(earlier.definition(address)).for_each));
    if (markers.every((key) => released.has(`${address}["${key}"]`) || own(fields(body).for_each, key))) return [];
    const list = name.slice(0, -suffix.length);
    if (suffix === FILTER_GUARD_SUFFIX)
      return [
        `Terraform will refuse this deploy: a team of ${list} loses its label rule. Deploy it with withoutQuery: true first.`,
      ];
    return [
      `Terraform will refuse this deploy: ${list} stops being private or exclusive while its holders change. Do that in two deploys.`,
    ];
  });
}
