import { DefaultTokenResolver, StringConcat, Tokenization, type TerraformStack } from 'cdktf';
import { fromTemplate } from '../model/template';

const STRING_TOKEN = /\$\{TfToken\[[\w:.-]+\]\}/;
// cdktf encodes a number token as a huge negative number, which may end up inside a string.
const NUMBER_TOKEN = /-\d\.\d+e\+\d{3}/;
const TOKEN = new RegExp(`(${STRING_TOKEN.source}|${NUMBER_TOKEN.source})`);

const resolver = new DefaultTokenResolver(new StringConcat());

export function hasToken(text: string): boolean {
  return TOKEN.test(text);
}

/**
 * A user's string as model text: each cdktf token becomes its value or a placeholder for its expression,
 * and everything else stays text. Terraform would apply Unicode NFC to it anyway.
 */
export function resolveTokens(text: string, stack: TerraformStack): string {
  if (!hasToken(text)) return text.normalize();
  const resolve = (token: string): string => {
    // While preparing, cdktf also wires up references to other stacks.
    const value: unknown = Tokenization.resolve(token, { scope: stack, resolver, preparing: true });
    return fromTemplate(String(value));
  };
  return text
    .split(TOKEN)
    .map((part, index) => (index % 2 === 1 ? resolve(part) : part))
    .join('')
    .normalize();
}
