import { statSync } from 'node:fs';
import { mergeModels } from '../../model/merge';
import { emptyModel, type AccessModel } from '../../model/model';
import { InputError } from '../../support/errors';
import { parseJsonFile } from '../../support/json-file';
import { placeOf, readText } from '../../support/text-file';
import type { DeclaringStack } from './output/declaring-stacks';
import { baseAddress } from './output/stack';
import { STATE_REMEDY, storedInstances, type StoredInstance } from './plan/state-file';
import { fields, isUnderstood, text, type Block } from './syntax/block';
import { isEncrypted, LARGEST_TERRAFORM_FILE } from './syntax/json-file';
import { readBlocks } from './to-model/read-blocks';

/** What earlier deploys made, as Terraform's state has it. */
export interface Deployed {
  /** For the user: which state was found unasked, and which is empty. */
  readonly notes: string[];
  /** Every stack's state was read. */
  readonly isComplete: boolean;
  readonly all: AccessModel;
  /** What is `owned` here, and every list, is no longer in the code: the next deploy destroys it. */
  readonly dropped: AccessModel;
}

export interface StateOptions {
  readonly state?: string;
  readonly stack?: string;
}

/** `state` is the state of `stack`, or of the only stack. Any other stack's is sought where cdktf keeps it by default. */
export function readDeployed(code: AccessModel, stacks: readonly DeclaringStack[], options: StateOptions): Deployed {
  const chosen = stacks.length === 1 ? stacks[0] : stacks.find(({ name }) => name === options.stack?.split('/')[0]);
  if (options.state !== undefined && !chosen) {
    throw new InputError(`Several stacks declare this Grafana (${code.name}). Say with --stack whose state this is.`);
  }
  const nothing = emptyModel({ name: code.name, source: 'plan', target: code.target });
  const notes: string[] = [];
  let statesRead = 0;
  const all: [AccessModel, ...AccessModel[]] = [nothing];
  const dropped: typeof all = [nothing];
  for (const stack of stacks) {
    const path = (stack === chosen ? options.state : undefined) ?? localState(stack.name);
    if (path === undefined) continue;
    const resources = readResources(path);
    statesRead++;
    if (path !== options.state) notes.push(`Using the state in ${path}.`);
    else if (resources.length === 0) notes.push('The state is empty, so this is taken for the first deploy.');
    for (const instance of stack.instances) {
      const { name, provider, target } = instance;
      const manifest = { ...instance, organizations: [] };
      const read = (blocks: Block[]): AccessModel =>
        readBlocks({ name, source: 'plan', blocks, manifest, fallback: target }).model;
      const blocks = resources.flatMap(blockOf).filter((block) => block.provider === provider);
      all.push(read(blocks));
      // What stays is read as a lookup, since it still names what goes.
      dropped.push(
        read(blocks.map((b) => (stack.keptAddresses.has(baseAddress(b.address)) ? { ...b, isData: true } : b))),
      );
    }
  }
  return { notes, isComplete: statesRead === stacks.length, all: mergeModels(all), dropped: mergeModels(dropped) };
}

/** A move to another backend leaves the file behind, empty. */
function localState(stack: string): string | undefined {
  const path = `terraform.${stack}.tfstate`;
  return statSync(path, { throwIfNoEntry: false })?.size ? path : undefined;
}

function readResources(path: string): StoredInstance[] {
  const place = placeOf(path);
  const content = readText(path, LARGEST_TERRAFORM_FILE, STATE_REMEDY);
  // Before the first deploy, "state pull" prints nothing.
  if (content.trim() === '') return [];
  const state = fields(parseJsonFile(content, place, STATE_REMEDY));
  if (isEncrypted(state)) {
    throw new InputError(
      `${place}: OpenTofu has encrypted this state. Run "tofu state pull" in the stack's directory, and pass what it prints with --state.`,
    );
  }
  return storedInstances(state, place);
}

function blockOf({ address, module, mode, type, provider, values }: StoredInstance): Block[] {
  if (module !== undefined || !isUnderstood(type)) return [];
  return [
    { address, type, isData: mode === 'data', provider, orgId: Number(text(values.org_id)) || undefined, values },
  ];
}
