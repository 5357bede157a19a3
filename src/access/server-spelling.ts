import type { AccessModel } from '../model/model';
import { mapStrings } from '../model/template';

/**
 * Terraform composes every accent (Unicode NFC), and Grafana keeps a name as it came, such as from macOS.
 * Returns a function that respells a model of code or state as the server spells the same names.
 */
export function serverSpelling(live: AccessModel): (model: AccessModel) => AccessModel {
  const texts = new Set<string>();
  mapStrings([live.roles, live.organizations], (text) => {
    if (/\P{ASCII}/u.test(text)) texts.add(text);
    return text;
  });
  const spellings = new Map([...texts].map((text) => [text.normalize(), text]));
  for (const text of texts) spellings.delete(text);
  return (model) => (spellings.size === 0 ? model : mapStrings(model, (text) => spellings.get(text) ?? text));
}
