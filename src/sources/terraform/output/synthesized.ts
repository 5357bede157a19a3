import type { Target } from '../../../catalog/catalog';
import { NEWEST_RELEASE } from '../../../catalog/version';
import { mergeByServer } from '../../../model/merge';
import type { AccessModel } from '../../../model/model';
import { groupBy } from '../../../support/collections';
import { InputError } from '../../../support/errors';
import { didYouMean, listOf, quote } from '../../../support/words';
import { BASIC_ROLE_EDIT, fields, items, SIGN_IN_TYPE, text } from '../syntax/block';
import { bearsOnAccess } from '../attributes/resource-types';
import { readBlocks } from '../to-model/read-blocks';
import { markOwnDashboards, ownDashboardUids } from './own-dashboards';
import { Stack } from './stack';
import { blocksOf, inputsOf, outputOf } from './stack-blocks';
import { listedStacks, noInstanceError, readStackFiles } from './stack-files';

export interface StackChoice {
  /** Only the Grafanas that this stack, or this `stack/instance`, declares a part of. */
  readonly stack?: string;
  /** Leave out what other stacks declare of them. */
  readonly withoutPeers?: boolean;
}

/** One model for each Grafana. */
export function readSynthesized(directory: string, { stack, withoutPeers }: StackChoice = {}): AccessModel[] {
  const parts = readStackFiles(directory).flatMap((file) => readStack(new Stack(file)));
  if (parts.length === 0) throw noInstanceError(directory);
  if (stack === undefined) return mergeByServer(parts);
  const isChosen = ({ origins }: AccessModel): boolean =>
    origins.some((origin) => stack === origin.stack || stack === `${origin.stack}/${origin.instance}`);
  const chosen = mergeByServer(withoutPeers ? parts.filter(isChosen) : parts).filter(isChosen);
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

/** The models of one stack's Terraform JSON: one for each provider configuration. */
function readStack(stack: Stack): AccessModel[] {
  const { manifest } = stack.file;
  const output = outputOf(stack);
  const blocks = blocksOf(output, stack);
  const byProvider = groupBy(blocks, ({ provider }) => provider);
  const providers = new Set([...(manifest?.instances ?? []).map(({ provider }) => provider), ...byProvider.keys()]);
  const fallback: Target = { version: NEWEST_RELEASE, edition: 'enterprise' };
  return [...providers].flatMap((provider) => {
    const instance = manifest?.instances.find((candidate) => candidate.provider === provider);
    const origin = { stack: stack.name, instance: instance?.name ?? `provider ${provider}` };
    const name = `${origin.stack}/${origin.instance}`;
    const own = byProvider.get(provider) ?? [];
    const dashboards = ownDashboardUids(own);
    const read = readBlocks({
      name,
      source: 'code',
      blocks: [...own, ...dashboards],
      manifest: instance && {
        ...output.resolveTexts({ ...instance, target: undefined }, stack),
        target: instance.target,
      },
      fallback,
    });
    markOwnDashboards(read, dashboards);
    const { model } = read;
    model.origins = [origin];
    const used = own
      // A sign-in's client secret is no matter here, and its reader names what else is not known.
      .filter(({ type }) => type !== SIGN_IN_TYPE)
      .filter(({ type }) => bearsOnAccess(type) || type === 'module' || type === BASIC_ROLE_EDIT)
      .map(({ values }) => values);
    model.unclear.push(...inputsOf(output, stack, used));
    const isEmpty =
      model.roles.length + model.unclear.length + model.signIns.length === 0 &&
      model.organizations.every(isEmptyOrganization);
    return instance || !isEmpty ? [model] : [];
  });
}

function isEmptyOrganization({ principals, holderLists, resources }: AccessModel['organizations'][number]): boolean {
  return principals.length + holderLists.length + resources.length === 0;
}
