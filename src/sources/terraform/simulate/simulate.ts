import { isSameData } from '../../../support/collections';
import type { PlannedBlock, Side } from '../comparison/planned-block';
import { leastValueOf } from '../comparison/sides';
import type { Instance, Output } from '../output/output';
import { baseAddress } from '../output/stack';
import { BASIC_ROLE_EDIT, fields, text, texts, type Values } from '../syntax/block';
import { idAttributesOf } from '../syntax/object-types';
import type { ChangedInputs } from './changed-inputs';
import type { InventedIds } from './ids';
import { isGuarded } from './list-guards';
import type { Destinations } from './servers';
import type { MovedState } from './state';

export interface Simulation {
  readonly outputs: Readonly<Record<Side, Output>>;
  readonly destinations: Destinations;
  readonly state: MovedState;
  readonly ids: InventedIds;
  readonly inputs: ChangedInputs;
}

export interface SimulatedBlock extends PlannedBlock {
  readonly server: string;
  readonly stack: string;
}

/** What Terraform would plan for a stack's Grafana blocks, on a server that is as the earlier output left it. */
export function simulateStack(name: string, simulation: Simulation): SimulatedBlock[] {
  const { outputs, state } = simulation;
  const instancesOn = (side: Side): readonly Instance[] => {
    const stack = outputs[side].stack(name);
    return stack ? outputs[side].allInstances(stack) : [];
  };
  const later = instancesOn('after');
  const blocks: SimulatedBlock[] = [];
  const followed = new Set<Instance>();
  for (const instance of later.filter(({ isData }) => !isData)) {
    const origin = state.originOf(instance);
    const isSameServer = origin && serverOf('before', origin, simulation) === serverOf('after', instance, simulation);
    if (isSameServer) followed.add(origin);
    blocks.push(isSameServer ? kept(origin, instance, simulation) : made(instance, simulation));
  }
  const unreadable = new Set(
    later.filter((each) => each.unreadable && !state.originOf(each)).map(({ address }) => address),
  );
  for (const [address, instance] of state.of(name)) {
    if (followed.has(instance)) continue;
    const block = blockOf('before', instance, simulation);
    const before = valuesOf('before', instance, simulation);
    // Where the instances of the later block are not known, this one may well be among them.
    if (unreadable.has(baseAddress(address))) blocks.push({ ...block, actions: ['no-op'], before, after: before });
    else if (!state.isForgotten(name, address)) blocks.push({ ...block, actions: ['delete'], before });
    else blocks.push({ ...block, actions: ['forget'], before, isSuperseded: isGuarded(instance) });
  }
  const seen = new Set<string>();
  for (const [side, instances] of [
    ['after', later],
    ['before', instancesOn('before')],
  ] as const) {
    for (const instance of instances.filter(({ isData }) => isData)) {
      const block = {
        ...blockOf(side, instance, simulation),
        actions: ['read'],
        after: valuesOf(side, instance, simulation),
      };
      const key = `${block.server} ${block.type} ${text(block.after.org_id)} ${text(block.after.id)}`;
      if (!seen.has(key)) blocks.push(block);
      seen.add(key);
    }
  }
  return blocks;
}

function serverOf(side: Side, { stack, provider }: Instance, { destinations }: Simulation): string {
  return destinations.of(side, stack, provider).server;
}

function blockOf(side: Side, instance: Instance, simulation: Simulation): Omit<SimulatedBlock, 'actions'> {
  const { address, type, isData, unreadable, stack } = instance;
  return { address, type, isData, unreadable, stack: stack.name, server: serverOf(side, instance, simulation) };
}

function valuesOf(side: Side, instance: Instance, { outputs, ids }: Simulation): Values {
  const values = outputs[side].valuesOf(instance);
  const isInOrganization = !/^grafana_(organization$|cloud_|user)/.test(instance.type);
  if (isInOrganization && !instance.unreadable) values.org_id = ids.organizationOf(side, instance);
  const [id] = instance.unreadable ? [] : idAttributesOf(instance.type);
  if (id !== undefined) values[id] = values.id = outputs[side].ids?.attributeOf(instance, id);
  return values;
}

function made(instance: Instance, simulation: Simulation): SimulatedBlock {
  const imported = simulation.state.importOf(instance) !== undefined || undefined;
  const after = valuesOf('after', instance, simulation);
  return {
    ...blockOf('after', instance, simulation),
    actions: [imported ? 'update' : 'create'],
    imported,
    after,
    changedInputs: simulation.inputs.of(after),
  };
}

function kept(earlier: Instance, later: Instance, simulation: Simulation): SimulatedBlock {
  const before = valuesOf('before', earlier, simulation);
  const after = valuesOf('after', later, simulation);
  const block = blockOf('after', later, simulation);
  if (earlier.type !== later.type) {
    const unreadable = [earlier.type, later.type].includes(BASIC_ROLE_EDIT)
      ? 'it is not as a BasicRole writes it'
      : 'its type changes';
    return { ...block, actions: ['update'], before, after, unreadable };
  }
  const isReplaced = idAttributesOf(later.type).length > 0 && !simulation.ids.isSameObject(earlier, later);
  if (!isReplaced) applyIgnoredChanges(earlier, later, before, after);
  const changedInputs = simulation.inputs.of(after);
  const actions = isReplaced ? ['delete', 'create'] : [isSameData(before, after) ? 'no-op' : 'update'];
  // Nearly every block ends here, and V8 takes many times as long to extend a spread object.
  const { address, type, isData, stack, server, unreadable = earlier.unreadable } = block;
  return { address, type, isData, unreadable, stack, server, actions, before, after, changedInputs };
}

/** An ignored attribute stays as it is. One that was ignored may never have been what the earlier code said. */
function applyIgnoredChanges(earlier: Instance, later: Instance, before: Values, after: Values): void {
  const ignoredBy = ({ body }: Instance): string[] => {
    const paths = texts(fields(body.lifecycle).ignore_changes) ?? [];
    return paths.includes('all') ? Object.keys({ ...earlier.body, ...later.body }) : paths;
  };
  const ignored = new Set(ignoredBy(later).filter((attribute) => attribute !== 'org_id'));
  for (const path of ignoredBy(earlier)) {
    const attribute = /^\w*/.exec(path)?.[0] ?? '';
    if (!ignored.has(path) && attribute !== 'org_id' && attribute in before)
      before[attribute] = leastValueOf(earlier.type, attribute);
  }
  for (const attribute of ignored) if (attribute in before || attribute in after) after[attribute] = before[attribute];
}
