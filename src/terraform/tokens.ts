import { DefaultTokenResolver, StringConcat, Tokenization, type IResolvable, type TerraformStack } from 'cdktf';
import { fromTemplate } from '../model/template';
import { CDKTF_TOKEN } from '../support/cdktf-text';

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
