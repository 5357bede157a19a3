import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isSameData } from '../../../support/collections';
import { MEBIBYTE } from '../../../support/text-file';
import { placeholdersIn } from '../../../support/unknown';
import type { PlannedBlock, Side } from '../comparison/planned-block';
import type { Output } from '../output/output';
import { withoutComment, type Stack } from '../output/stack';
import { fields, text, type Values } from '../syntax/block';
import { UNRELATED_MODULE } from '../attributes/resource-types';
import type { ChangedInputs } from './changed-inputs';

/** The module calls of a stack that change. What a module holds cannot be seen before a plan. */
export function plannedModules(
  name: string,
  outputs: Readonly<Record<Side, Output>>,
  inputs: ChangedInputs,
): PlannedBlock[] {
  const stacks = { before: outputs.before.stack(name), after: outputs.after.stack(name) };
  const names = Object.values(stacks).flatMap((stack) => Object.keys(fields(stack?.file.configuration.module)));
  return [...new Set(names)].flatMap((each): PlannedBlock[] => {
    const address = `module.${each}`;
    const [before, after] = (['before', 'after'] as const).map((side) => {
      const stack = stacks[side];
      const output = outputs[side];
      if (stack?.definition(address) === undefined) return undefined;
      const written = withoutComment(stack.definition(address));
      const values = fields(output.evaluate({ ...written, depends_on: undefined }, stack));
      const hasOurIds = placeholdersIn(values).some((placeholder) => !output.leftovers.has(placeholder));
      return { values, isRelated: hasOurIds || mayReachGrafana(address, [written, values], stack) };
    });
    const changedInputs = after && inputs.of(after.values);
    if (!changedInputs && isSameData(before?.values, after?.values)) return [];
    const actions = [before ? (after ? 'update' : 'delete') : 'create'];
    const type = before?.isRelated || after?.isRelated ? 'module' : UNRELATED_MODULE;
    return [{ address, type, isData: false, actions, before: before?.values, after: after?.values, changedInputs }];
  });
}

function mayReachGrafana(address: string, [written = {}, values]: readonly Values[], stack: Stack): boolean {
  const inheritsProvider = written.providers === undefined && stack.providers.has('grafana');
  return (
    inheritsProvider ||
    /grafana/i.test(address + JSON.stringify([written, values])) ||
    localFilesNameGrafana(stack, text(written.source))
  );
}

/** cdktf copies a local module into the stack's folder. Without a provider block it can still use GRAFANA_URL. */
function localFilesNameGrafana({ file }: Stack, source = ''): boolean {
  const directory = join(file.directory, source);
  if (!source.startsWith('./assets/') || !statSync(directory, { throwIfNoEntry: false })?.isDirectory()) return false;
  return readdirSync(directory, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && /\.tf(\.json)?$/.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name))
    .some((path) => statSync(path).size > MEBIBYTE || /grafana/i.test(readFileSync(path, 'utf8')));
}
