import { unknownValue } from '../../../support/unknown';
import { fields, isUnderstood, text, texts, type Block, type Values } from '../syntax/block';
import { referencesIn } from '../syntax/expression';
import { Output, type Instance } from './output';
import { typeAt, withoutComment, type Stack } from './stack';

const HARMLESS_TO_IGNORE = [
  'email',
  'preferences',
  'org_id',
  'description',
  'display_name',
  'group',
  'hidden',
  'title',
];

/**
 * One stack by itself. An id stays a placeholder for its own expression, by which the manifest knows it. So does the
 * output of another stack, whose addresses could be taken for this one's.
 */
export function outputOf(stack: Stack): Output {
  const output = new Output([stack]);
  output.ids = {
    // `grafana_team.all[each.key].id` must name one instance.
    attributeOf: ({ address, repetition, body }, attribute) =>
      repetition && !(attribute in body) ? unknownValue(`${address}.${attribute}`) : undefined,
  };
  return output;
}

/** The Grafana blocks of a stack, and its modules where Grafana is in use at all: only a plan shows what they hold. */
export function blocksOf(output: Output, stack: Stack): Block[] {
  const adopted = new Set(stack.section('import').flatMap(({ to, for_each }) => (for_each === undefined ? [to] : [])));
  const blocks = output.allInstances(stack).map((instance): Block => {
    const { address, type, isData, provider, unreadable } = instance;
    const values = output.valuesOf(instance);
    const org = text(values.org_id) ?? '0';
    return {
      address,
      type,
      isData,
      provider,
      orgId: Number(org) || undefined,
      values,
      isNew: !adopted.has(address),
      adopted: adopted.has(address) || undefined,
      isComputed: unreadable !== undefined || !/^\d+$/.test(org) || ignoresAccess(instance),
    };
  });
  const provider = stack.file.manifest?.instances[0]?.provider ?? blocks[0]?.provider ?? [...stack.providers.keys()][0];
  if (provider === undefined) return blocks;
  const modules = Object.entries(fields(stack.file.configuration.module)).map(([name, body]) => ({
    address: `module.${name}`,
    type: 'module',
    isData: false,
    provider,
    values: fields(output.evaluate(withoutComment(body), stack)),
  }));
  return [...blocks, ...modules];
}

function ignoresAccess({ body }: Instance): boolean {
  return (texts(fields(body.lifecycle).ignore_changes) ?? []).some(
    (attribute) => !HARMLESS_TO_IGNORE.includes(attribute) && !(attribute === 'members' && body.members === undefined),
  );
}

/** The variables, locals and other resources that values still come from. Only a plan shows what those hold. */
export function inputsOf(output: Output, stack: Stack, values: readonly Values[]): string[] {
  const inputs = new Set<string>();
  const pending = [...new Set(output.leftoversIn(values).map(({ expression }) => expression))];
  for (let source = pending.pop(); source !== undefined; source = pending.pop()) {
    for (const { address } of referencesIn(source)) {
      const definition = inputs.has(address) || isReadAsBlock(address) ? undefined : stack.definition(address);
      if (definition === undefined) continue;
      inputs.add(address);
      pending.push(JSON.stringify(address.startsWith('local.') ? definition : withoutComment(definition)));
    }
  }
  return [...inputs];
}

function isReadAsBlock(address: string): boolean {
  const type = typeAt(address);
  if (!type.startsWith('grafana_')) return type === 'module' || /^local\..*_team_ids$/.test(address);
  return !address.startsWith('data.') || isUnderstood(type) || /^grafana_(folder|team|user)s$/.test(type);
}
