import type { InstanceManifest } from '../../../model/manifest';
import { groupBy, isSameData, sortedUnique } from '../../../support/collections';
import { someOf } from '../../../support/words';
import type { PlannedBlock, PlannedServer, Side } from '../comparison/planned-block';
import { Output } from '../output/output';
import { Stack, withoutComment } from '../output/stack';
import { noInstanceError, readStackFiles } from '../output/stack-files';
import { fields, isUnderstood, type Values } from '../syntax/block';
import { PROVIDER_BLOCK, UNRELATED_MODULE } from '../attributes/resource-types';
import { ChangedInputs } from './changed-inputs';
import { InventedIds } from './ids';
import { refusalsIn } from './list-guards';
import { plannedModules } from './modules';
import { Destinations } from './servers';
import { simulateStack, type SimulatedBlock, type Simulation } from './simulate';
import { joinAcrossStacks } from './stack-moves';
import { MovedState } from './state';

const SIDES = ['before', 'after'] as const;

/** What deploying the later of two synthesized outputs does to each Grafana, once the earlier one, if any, is deployed. */
export function readDirectories(earlier: string | undefined, later: string, version: string): PlannedServer[] {
  const read = (directory: string | undefined): Output =>
    new Output((directory === undefined ? [] : readStackFiles(directory)).map((file) => new Stack(file)));
  const simulation = prepare({ before: read(earlier), after: read(later) });
  const { outputs, destinations } = simulation;
  if (SIDES.every((side) => destinations.all(side).length === 0)) throw noInstanceError(later);

  const stacks = sortedUnique(SIDES.flatMap((side) => outputs[side].stacks.map(({ name }) => name)));
  const blocks = stacks.flatMap((stack) => [...simulateStack(stack, simulation), ...otherBlocks(stack, simulation)]);
  const byServer = groupBy(blocks, ({ server }) => server);
  const servers = new Set([
    ...SIDES.toReversed().flatMap((side) => destinations.all(side).map(({ destination }) => destination.server)),
    ...byServer.keys(),
  ]);
  return [...servers].map((server) => plannedServer(server, byServer.get(server) ?? [], simulation, version));
}

function prepare(outputs: Readonly<Record<Side, Output>>): Simulation {
  const destinations = new Destinations(outputs);
  const state = new MovedState(outputs.before, outputs.after);
  const ids = new InventedIds(outputs, destinations, state);
  const all = SIDES.flatMap((side) => destinations.all(side));
  const byServer = [...groupBy(all, ({ destination }) => destination.server).values()];
  const shared = new Set(byServer.flatMap((same) => sortedUnique(same.map(({ stack }) => stack)).slice(1)));
  const isMarked = (name: string): boolean => shared.has(name) || !all.some(({ stack }) => stack === name);
  for (const side of SIDES) {
    outputs[side].ids = ids.on(side);
    outputs[side].marked = new Set(outputs[side].stacks.map(({ name }) => name).filter(isMarked));
    outputs[side].forgetResults();
  }
  return { outputs, destinations, state, ids, inputs: new ChangedInputs(outputs) };
}

/** A stack's modules, and its provider blocks that are in use on both sides. */
function otherBlocks(stack: string, { outputs, destinations, inputs }: Simulation): SimulatedBlock[] {
  const used = SIDES.map((side) => destinations.all(side).filter((each) => each.stack === stack));
  const [earlier = [], later = []] = used;
  const server = (later[0] ?? earlier[0])?.destination.server;
  const modules = plannedModules(stack, outputs, inputs).filter(
    ({ type }) => server !== undefined || type !== UNRELATED_MODULE,
  );
  const providers = later.flatMap(({ provider, destination }): SimulatedBlock[] => {
    const was = earlier.find((each) => each.provider === provider)?.destination;
    if (!was) return [];
    const [before, after] = SIDES.map((side): Values => {
      const own = outputs[side].stack(stack);
      const values = fields(own && outputs[side].evaluate(withoutComment(own.providers.get(provider)), own));
      // Two URLs that can be read have told already whether the server is the same.
      return was.hasUrl && destination.hasUrl ? { ...values, url: undefined } : values;
    });
    const changedInputs = inputs.of(after ?? {});
    if (was.server !== destination.server || (!changedInputs && isSameData(before, after))) return [];
    const block: PlannedBlock = {
      address: `provider.${provider}`,
      type: PROVIDER_BLOCK,
      isData: false,
      actions: ['update'],
      before,
      after,
      changedInputs,
    };
    return [{ ...block, stack, server: destination.server }];
  });
  return [...modules.map((block) => ({ ...block, stack, server: server ?? stack })), ...providers];
}

function plannedServer(
  server: string,
  blocks: readonly SimulatedBlock[],
  simulation: Simulation,
  version: string,
): PlannedServer {
  const { outputs, destinations, inputs } = simulation;
  const [earlier = [], later = []] = SIDES.map((side) =>
    destinations.all(side).filter(({ destination }) => destination.server === server),
  );
  const notes: string[] = [];
  const manifestsOn = (side: Side, parts: typeof later): InstanceManifest[] =>
    parts.flatMap(({ stack, destination: { manifest, defaultOrgId, name } }) => {
      const own = outputs[side].stack(stack);
      if (!manifest || !own) return [];
      if (manifest.defaultOrgId !== defaultOrgId)
        notes.push(
          `${name} now says that its credentials belong to organization ${manifest.defaultOrgId}, not ${defaultOrgId}. If they have changed, all of it is made anew there.`,
        );
      const { target, ...rest } = withDefaultOrganization(manifest, defaultOrgId);
      return [{ ...outputs[side].resolveTexts(rest, own), target }];
    });
  const statements = { earlier: manifestsOn('before', earlier), later: manifestsOn('after', later) };

  const addressesOf = (isWanted: (block: SimulatedBlock) => boolean): string =>
    someOf(blocks.filter(isWanted).map(({ address }) => address));
  const unrelated = addressesOf(({ type }) => type === UNRELATED_MODULE);
  const fromFiles = addressesOf(
    ({ type, after }) => outputs.after.leftovers.size > 0 && isUnderstood(type) && inputs.readsFile(after),
  );
  if (unrelated)
    notes.push(
      `Taken to leave Grafana alone, since they are given no Grafana provider or value: ${unrelated}. A plan shows what a module holds.`,
    );
  if (fromFiles) notes.push(`These read files that are not compared: ${fromFiles}. A plan shows their values.`);
  for (const stack of new Set(earlier.map((each) => each.stack))) {
    notes.push(...refusalsIn(outputs.before.stack(stack), outputs.after.stack(stack)));
    if (later.length > 0 && !outputs.after.stack(stack))
      notes.push(`The stack ${stack} has left the code. Its access goes only if you destroy it first.`);
  }
  if (later.length === 0 && earlier.length > 0)
    notes.push('This Grafana has left the code. Its access goes only if you destroy it first, and stays otherwise.');

  const names = sortedUnique((later.length > 0 ? later : earlier).map(({ destination }) => destination.name));
  const nameOf = (stack: string): string =>
    [...later, ...earlier].find((each) => each.stack === stack)?.destination.name ?? stack;
  return {
    name: names.join(' + ') || server,
    source: 'code',
    ...joinAcrossStacks(blocks, nameOf),
    statements,
    fallback: { version, edition: 'enterprise' },
    unclear: [],
    notes,
  };
}

function withDefaultOrganization(manifest: InstanceManifest, defaultOrgId: number): InstanceManifest {
  if (manifest.defaultOrgId === defaultOrgId) return manifest;
  const believed = <Id extends number | undefined>(id: Id): Id | number =>
    id === manifest.defaultOrgId ? defaultOrgId : id;
  return {
    ...manifest,
    defaultOrgId,
    organizations: manifest.organizations?.map((each) => ({ ...each, id: believed(each.id) })),
    roles: manifest.roles?.map((each) => ({ ...each, orgId: believed(each.orgId) })),
    acknowledgements: manifest.acknowledgements?.map((each) => ({ ...each, orgId: believed(each.orgId) })),
  };
}
