import { hasUnknown } from './unknown';

/** How cdktf encodes a string token, and a number token that has ended up inside a string. */
export const CDKTF_TOKEN = /(\$\{TfToken\[[\w:.-]+\]\}|-\d\.\d+e\+\d{3})/;

/** Whether Terraform and Grafana can hold the text, and our placeholders cannot be mistaken for it. */
export function isValidText(text: string): boolean {
  return !hasUnknown(text) && !/[\0\p{Cs}]/u.test(text);
}
