import { DefaultTokenResolver, StringConcat, Tokenization, type IResolvable, type TerraformStack } from 'cdktf';
import { fromTemplate } from '../model/template';
import { CDKTF_TOKEN } from '../support/cdktf-text';
import { isRecord } from '../support/collections';
import type { Body } from './configuration';

const resolver = new DefaultTokenResolver(new StringConcat());

/**
 * A user's string as model text: each cdktf token becomes its value or a placeholder for its expression,
 * and everything else stays text. Terraform would apply Unicode NFC to it anyway.
 */
export function resolveTokens(text: string, stack: TerraformStack): string {
  if (!CDKTF_TOKEN.test(text)) return text.normalize();
  const resolve = (token: string): string => {
    // While preparing, cdktf also wires up references to other stacks.
    const value: unknown = Tokenization.resolve(token, { scope: stack, resolver, preparing: true });
    return fromTemplate(String(value));
  };
  return text
    .split(CDKTF_TOKEN)
    .map((part, index) => (index % 2 === 1 ? resolve(part) : part))
    .join('')
    .normalize();
}

/**
 * cdktf copies an element's Terraform twice in search of tokens before its last pass over the whole stack, which
 * is most of the time of a large synthesis. This spares `body` those two. `mayHoldTokens` is the part that needs them.
 */
export function alreadyResolved(body: object, mayHoldTokens: unknown): IResolvable {
  return {
    creationStack: [],
    resolve(context): unknown {
      context.registerPostProcessor({ postProcess: () => body });
      return mayHoldTokens;
    },
  };
}

/**
 * Spares each block that last pass too, but those that `mayHoldTokens`. cdktf cannot merge an override into such a block,
 * so nothing is spared in a stack that has overrides, or that keeps them where this cannot tell.
 */
export function withResolvedBlocks(terraform: Body, stack: TerraformStack, mayHoldTokens: ReadonlySet<unknown>): Body {
  const { rawOverrides } = stack as unknown as { rawOverrides?: unknown };
  if (!isRecord(rawOverrides) || Object.keys(rawOverrides).some((section) => section !== 'terraform')) return terraform;
  const spared = (block: Body): unknown => (mayHoldTokens.has(block) ? block : alreadyResolved(block, undefined));
  const result = { ...terraform };
  if (isRecord(terraform.resource))
    result.resource = mapValues(terraform.resource, (blocks) => mapValues(blocks, spared));
  for (const section of ['import', 'moved', 'removed']) {
    const blocks = terraform[section];
    if (Array.isArray(blocks)) result[section] = blocks.map(spared);
  }
  return result;
}

function mapValues(object: Body, convert: (value: Body) => unknown): Body {
  const converted = Object.create(null) as Body;
  for (const key in object) converted[key] = convert(object[key] as Body);
  return converted;
}
