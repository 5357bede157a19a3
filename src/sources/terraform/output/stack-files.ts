import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { MANIFEST_VARIABLE, type Manifest } from '../../../model/manifest';
import { isRecord } from '../../../support/collections';
import { InputError } from '../../../support/errors';
import { fields, type Values } from '../syntax/block';
import { limitResources, readJsonObject } from '../syntax/json-file';
import { readManifest } from '../syntax/manifest';
import { inPlainForm } from './plain-form';

const STACK_FILE = 'cdk.tf.json';
const REMEDY = 'Run "cdktf synth" first, and pass its output directory.';

/** One stack of cdktf's output. */
export interface StackFile {
  readonly name: string;
  readonly directory: string;
  /** Its Terraform JSON, as if every optional reference existed. */
  readonly configuration: Values;
  /** Absent for a stack without a `GrafanaInstance`. */
  readonly manifest?: Manifest;
}

export function readStackFiles(directory: string): StackFile[] {
  return stackPaths(directory).map((path) => {
    const configuration = inPlainForm(readJsonObject(path, REMEDY));
    const manifest = readManifest(fields(fields(configuration.variable)[MANIFEST_VARIABLE]).default, path);
    const types = [configuration.resource, configuration.data].flatMap((section) => Object.values(fields(section)));
    limitResources(
      types.reduce((sum: number, bodies) => sum + Object.keys(fields(bodies)).length, 0),
      path,
    );
    const own = dirname(resolve(path));
    return { name: manifest?.stack ?? basename(own), directory: own, configuration, manifest };
  });
}

export function noInstanceError(directory: string): InputError {
  return new InputError(`${directory}: no stack here has a GrafanaInstance. ${REMEDY}`);
}

export function listedStacks(directory: string): Values | undefined {
  const path = join(directory, 'manifest.json');
  if (!existsSync(path)) return undefined;
  const { stacks } = readJsonObject(path, REMEDY);
  if (!isRecord(stacks)) throw new InputError(`${path}: this is not cdktf's manifest. ${REMEDY}`);
  return stacks;
}

/** cdktf's manifest decides, since the folders of deleted stacks may linger. */
function stackPaths(directory: string): string[] {
  if (!existsSync(directory)) throw new InputError(`${directory}: there is no such directory. ${REMEDY}`);
  if (!statSync(directory).isDirectory())
    throw new InputError(`${directory}: this is a file, not a directory. ${REMEDY}`);
  if (existsSync(join(directory, STACK_FILE))) return [join(directory, STACK_FILE)];
  const folder = join(directory, 'stacks');
  const listed = listedStacks(directory);
  if (!listed && !existsSync(folder) && readdirSync(directory).some((name) => /\.(tf|tofu)(\.json)?$/.test(name))) {
    throw new InputError(
      `${directory}: this is Terraform code, which is read through a plan or a state. ` +
        'Run "terraform plan -out tfplan" and "terraform show -json tfplan > plan.json" there, and pass that file.',
    );
  }
  if (!listed && !existsSync(folder)) throw new InputError(`${directory}: this is not cdktf's output. ${REMEDY}`);
  const names = listed ? Object.keys(listed) : readdirSync(folder);
  if (!listed && names.length === 0)
    throw new InputError(`${directory}: it has no stacks, so the last synthesis failed. ${REMEDY}`);
  return names.sort().map((name) => join(folder, basename(name), STACK_FILE));
}
