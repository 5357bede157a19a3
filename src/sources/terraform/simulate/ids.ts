import { getOrAdd, groupBy } from '../../../support/collections';
import { hasUnknown } from '../../../support/unknown';
import type { Side } from '../comparison/planned-block';
import type { Ids, Instance, Output } from '../output/output';
import { typeAt } from '../output/stack';
import { parseJsonText, text } from '../syntax/block';
import { idAttributesOf, OBJECT_TYPES, ROLE, TEAM, type ObjectType } from '../syntax/object-types';
import { plainId } from '../to-model/references';
import type { Destinations } from './servers';
import type { MovedState } from './state';

/**
 * Stands in for the ids that a server would give. An object keeps its id for as long as Terraform keeps it in the
 * state, and a lookup finds whichever object has the name when the lookup runs.
 */
export class InventedIds {
  private readonly ids = new Map<Instance, string>();
  private readonly owners = new Map<string, Map<string, Instance>>();
  private readonly leaving = new Map<ObjectType, ReadonlyMap<string, Instance[]>>();
  private readonly active = new Set<Instance>();

  constructor(
    private readonly outputs: Readonly<Record<Side, Output>>,
    private readonly destinations: Destinations,
    private readonly state: MovedState,
  ) {}

  on(side: Side): Ids {
    return {
      attributeOf: (instance, attribute) =>
        // A team's uid lasts exactly as long as its id.
        idAttributesOf(instance.type).includes(attribute) || attribute === 'team_uid'
          ? this.idOf(side, instance)
          : undefined,
      teamNamed: (lookup, name) => this.named(side, lookup, TEAM, name),
    };
  }

  /** As text: a number, or a placeholder. */
  organizationOf(side: Side, instance: Instance): string {
    const given = text(this.outputs[side].attribute(instance, 'org_id'));
    return given === undefined || given === '0'
      ? String(this.destinations.of(side, instance.stack, instance.provider).defaultOrgId)
      : given;
  }

  /** Whether the later instance is the earlier object still, or Terraform replaces it. */
  isSameObject(earlier: Instance, later: Instance): boolean {
    const was = this.givenId('before', earlier);
    const is = this.givenId('after', later);
    const isGlobal = (side: Side, instance: Instance): boolean =>
      this.outputs[side].attribute(instance, 'global') === true;
    return (
      (is === undefined || was === undefined ? is === undefined || is === this.idOf('before', earlier) : was === is) &&
      isGlobal('before', earlier) === isGlobal('after', later) &&
      this.placeOf('before', earlier) === this.placeOf('after', later)
    );
  }

  private idOf(side: Side, instance: Instance): string | undefined {
    const type = OBJECT_TYPES.get(instance.type);
    if (!type || this.ids.has(instance) || this.active.has(instance)) return this.ids.get(instance);
    this.active.add(instance);
    const id =
      this.givenId(side, instance) ??
      (instance.isData
        ? this.named(side, instance, type, this.nameOf(side, instance))
        : this.managedId(side, instance, type));
    this.active.delete(instance);
    this.ids.set(instance, id);
    return id;
  }

  private givenId(side: Side, instance: Instance): string | undefined {
    const attribute = (name: string): unknown => this.outputs[side].attribute(instance, name);
    if (instance.type === 'grafana_dashboard' && !instance.isData)
      return text(parseJsonText(attribute('config_json'))?.uid);
    return text(attribute(idAttributesOf(instance.type)[0] ?? ''));
  }

  private managedId(side: Side, instance: Instance, type: ObjectType): string {
    const origin = side === 'after' ? this.state.originOf(instance) : undefined;
    const kept = origin && this.isSameObject(origin, instance) ? this.idOf('before', origin) : undefined;
    if (kept !== undefined) return kept;
    const former = side === 'after' && !origin ? this.inOtherStack(instance, type) : undefined;
    if (former) return this.idOf('before', former) ?? '';
    const output = this.outputs[side];
    const written = origin ? undefined : this.state.importOf(instance)?.id;
    // An earlier import by a lookup found the object that has the name now.
    const isByName = side === 'before' && String(written).includes('${');
    const imported = isByName
      ? undefined
      : text(output.evaluate(written, instance.stack, instance.repetition))?.replace(/^\d+:/, '');
    if (imported !== undefined) return hasUnknown(imported) ? imported : (plainId(imported) ?? imported);
    const isNew = side === 'after' ? 'new ' : '';
    if (type.hasNamesakes) return output.invent(`${isNew}${instance.address} in ${instance.stack.name}`);
    return output.invent(isNew + this.describe(side, instance, type, this.nameOf(side, instance)));
  }

  /** The object of the same name that another stack gives up. */
  private inOtherStack(instance: Instance, type: ObjectType): Instance | undefined {
    const keyOf = (side: Side, each: Instance): string =>
      [each.type, this.placeOf(side, each, type), this.nameOf(side, each)].join('\0');
    const leaving = getOrAdd(this.leaving, type, () => {
      const same = this.state.leaving().filter((each) => OBJECT_TYPES.get(each.type) === type);
      return groupBy(same, (each) => keyOf('before', each));
    });
    const [former, namesake] = leaving.get(keyOf('after', instance)) ?? [];
    return former?.stack.name === instance.stack.name || namesake ? undefined : former;
  }

  private named(side: Side, lookup: Instance, type: ObjectType, name: string): string {
    const key = `${this.placeOf(side, lookup, type)}\0${name}`;
    const earlier = this.ownersOf('before', type).get(key);
    const later = this.ownersOf('after', type).get(key);
    // A stack that owns an object is deployed before those that look it up.
    const isDeployedFirst = side === 'after' && later !== undefined && later.stack !== lookup.stack;
    // A role is imported by its uid, and no other can have its name.
    const isAdopted =
      type === ROLE &&
      later !== undefined &&
      !earlier &&
      !this.state.originOf(later) &&
      this.state.importOf(later) !== undefined;
    const id = later && (isDeployedFirst || isAdopted) ? this.idOf('after', later) : undefined;
    return (
      id ??
      (earlier && this.idOf('before', earlier)) ??
      this.outputs[side].invent(this.describe(side, lookup, type, name))
    );
  }

  private ownersOf(side: Side, type: ObjectType): ReadonlyMap<string, Instance> {
    const key = `${side} ${type.noun}`;
    const isBuilt = this.owners.has(key);
    const owners = getOrAdd(this.owners, key, () => new Map<string, Instance>());
    for (const stack of isBuilt || type.hasNamesakes ? [] : this.outputs[side].stacks) {
      const bases = stack.grafanaBlocks.filter(
        (base) => !base.startsWith('data.') && OBJECT_TYPES.get(typeAt(base)) === type,
      );
      for (const instance of bases.flatMap((base) => this.outputs[side].instancesAt(stack, base)))
        if (!instance.unreadable)
          owners.set(`${this.placeOf(side, instance, type)}\0${this.nameOf(side, instance)}`, instance);
    }
    return owners;
  }

  private nameOf(side: Side, instance: Instance): string {
    const names = OBJECT_TYPES.get(instance.type)?.names ?? [];
    return names.flatMap((name) => text(this.outputs[side].attribute(instance, name)) ?? [])[0] ?? instance.address;
  }

  private placeOf(side: Side, instance: Instance, type = OBJECT_TYPES.get(instance.type)): string {
    const { server } = this.destinations.of(side, instance.stack, instance.provider);
    return type?.spansOrganizations ? server : `${server}\0${this.organizationOf(side, instance)}`;
  }

  private describe(side: Side, instance: Instance, type: ObjectType, name: string): string {
    const orgId = type.spansOrganizations ? '1' : this.organizationOf(side, instance);
    return `${type.noun} ${name}${orgId === '1' ? '' : ` of organization ${orgId}`}`;
  }
}
