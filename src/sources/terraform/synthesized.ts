import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Target } from '../../catalog/catalog';
import { NEWEST_RELEASE } from '../../catalog/version';
import { MANIFEST_VARIABLE } from '../../model/manifest';
import { mergeByServer } from '../../model/merge';
import type { AccessModel } from '../../model/model';
import { groupBy, isRecord } from '../../support/collections';
import { InputError } from '../../support/errors';
import { didYouMean, listOf, quote } from '../../support/words';
import { blocksOf } from './configuration-blocks';
import { inputsOf } from './inputs';
import { bearsOnAccess, fields, items, text, type Values } from './block';
import { limitResources, readJsonObject } from './json-file';
import { readManifest } from './manifest';
import { readBlocks } from './read-blocks';

const STACK_FILE = 'cdk.tf.json';
const REMEDY = 'Run "cdktf synth" first, and pass its output directory.';

/** One model for each instance of each stack in cdktf's output, read from the Terraform that would be deployed. */
export function readSynthesizedParts(directory: string, { allowEmpty = false } = {}): AccessModel[] {
  const read = (path: string): AccessModel[] =>
    readStack(readJsonObject(path, REMEDY), basename(dirname(resolve(path))), path);
  const parts = stackFiles(directory).flatMap(read);
  if (parts.length > 0 || allowEmpty) return parts;
  throw new InputError(`${directory}: no stack here has a GrafanaInstance. ${REMEDY}`);
}

/** One model for each Grafana. With `stack`, only those that this stack, or this `stack/instance`, declares a part of. */
export function readSynthesized(directory: string, { stack }: { readonly stack?: string } = {}): AccessModel[] {
  const parts = readSynthesizedParts(directory);
  const models = mergeByServer(parts);
  if (stack === undefined) return models;
  const chosen = models.filter(({ origins }) =>
    origins.some((origin) => stack === origin.stack || stack === `${origin.stack}/${origin.instance}`),
  );
  if (chosen.length > 0) return chosen;
  const stacks = [...new Set(parts.flatMap(({ origins }) => origins.map((origin) => origin.stack)))];
  throw new InputError(
    `${directory} has no stack ${quote(stack)}.${didYouMean(stack, stacks) || ` It has ${listOf(stacks, 20)}.`}`,
  );
}

/** The warnings that synthesis left in cdktf's own manifest. */
export function synthesisWarnings(directory: string): string[] {
  const annotations = Object.values(listedStacks(directory) ?? {}).flatMap(
    (stack) => items(fields(stack).annotations) ?? [],
  );
  return annotations
    .map(fields)
    .filter(({ level }) => level === '@cdktf/warn')
    .map(({ constructPath, message }) => `${text(constructPath)}: ${text(message)}`);
}

function listedStacks(directory: string): Values | undefined {
  const path = join(directory, 'manifest.json');
  if (!existsSync(path)) return undefined;
  const { stacks } = readJsonObject(path, REMEDY);
  if (!isRecord(stacks)) throw new InputError(`${path}: this is not cdktf's manifest. ${REMEDY}`);
  return stacks;
}

/** cdktf's manifest decides, since the folders of deleted stacks may linger. */
function stackFiles(directory: string): string[] {
  if (!existsSync(directory)) throw new InputError(`${directory}: there is no such directory. ${REMEDY}`);
  if (!statSync(directory).isDirectory())
    throw new InputError(`${directory}: this is a file, not a directory. ${REMEDY}`);
  if (existsSync(join(directory, STACK_FILE))) return [join(directory, STACK_FILE)];
  const folder = join(directory, 'stacks');
  const listed = listedStacks(directory);
  if (!listed && !existsSync(folder)) throw new InputError(`${directory}: this is not cdktf's output. ${REMEDY}`);
  const names = listed ? Object.keys(listed) : readdirSync(folder);
  if (!listed && names.length === 0)
    throw new InputError(`${directory}: it has no stacks, so the last synthesis failed. ${REMEDY}`);
  return names.sort().map((name) => join(folder, basename(name), STACK_FILE));
}

/** The models of one stack's Terraform JSON: one for each provider configuration. */
function readStack(configuration: Values, folderName: string, place: string): AccessModel[] {
  const manifest = readManifest(fields(fields(configuration.variable)[MANIFEST_VARIABLE]).default, place);
  const types = [configuration.resource, configuration.data].flatMap((section) => Object.values(fields(section)));
  limitResources(
    types.reduce((sum: number, bodies) => sum + Object.keys(fields(bodies)).length, 0),
    place,
  );
  const { blocks, edits } = blocksOf(configuration, manifest);
  const byProvider = groupBy(blocks, ({ provider }) => provider);
  const providers = new Set([...(manifest?.instances ?? []).map(({ provider }) => provider), ...byProvider.keys()]);
  const fallback: Target = { version: NEWEST_RELEASE, edition: 'enterprise' };
  return [...providers].flatMap((provider) => {
    const instance = manifest?.instances.find((candidate) => candidate.provider === provider);
    const origin = { stack: manifest?.stack ?? folderName, instance: instance?.name ?? `provider ${provider}` };
    const name = `${origin.stack}/${origin.instance}`;
    const { model } = readBlocks({
      name,
      source: 'code',
      blocks: byProvider.get(provider) ?? [],
      manifest: instance,
      fallback,
    });
    model.origins = [origin];
    model.basicRoleEdits = edits.filter((each) => each.provider === provider).map(({ edit }) => edit);
    const used = (byProvider.get(provider) ?? [])
      .filter(({ type }) => bearsOnAccess(type) || type === 'module')
      // A lookup's conditions are over its own result.
      .map(({ values }) => ({ ...values, lifecycle: undefined }));
    model.opaque.push(...inputsOf(configuration, [used, model.basicRoleEdits]));
    const isEmpty = model.roles.length + model.opaque.length === 0 && model.organizations.every(isEmptyOrganization);
    return instance || !isEmpty ? [model] : [];
  });
}

function isEmptyOrganization({ principals, holderLists, resources }: AccessModel['organizations'][number]): boolean {
  return principals.length + holderLists.length + resources.length === 0;
}
