import { contactPointUid } from '../../catalog/contact-point';
import {
  ALL_RESOURCE_KINDS,
  RESOURCE_KINDS,
  resourceScope,
  type ResourceKind,
  type ResourceName,
} from '../../catalog/resource-kinds';
import { DEFAULT_POLICY_TREE, GENERAL_FOLDER, idIn, kindOf } from '../../catalog/scope';
import { isAccount } from '../../model/accounts';
import { principalName, principalScope } from '../../model/principal';
import { InputError } from '../../support/errors';
import { choiceOf, didYouMean, quote } from '../../support/words';
import { kindsWith } from '../abilities/resource-abilities';
import type { OrgAccess } from '../engine/org-access';

/** Every Grafana has these. */
const ALWAYS_THERE: Partial<Record<ResourceKind, string>> = {
  folder: GENERAL_FOLDER,
  'policy tree': DEFAULT_POLICY_TREE,
};

export const prefixOf = (kind: ResourceKind): string => `${kind.replace(' ', '-')}:`;

/**
 * Reads what an ability is asked about: `cards`, `data-source:mimir` or a scope. A misspelt name would get a confident
 * answer, so it is refused, unless `takesAnyFolder` lets it stand for a folder's uid.
 */
export function findResource(access: OrgAccess, ability: string, text: string, takesAnyFolder = false): ResourceName {
  const kinds = kindsWith(ability);
  const [usual = 'folder'] = kinds;
  if (text === '') {
    throw new InputError(
      usual === 'folder'
        ? `An ability is asked about a folder. Write its uid or title after ${ability}.`
        : `Write what ${ability} is asked about after it, such as ${prefixOf(usual)}NAME.`,
    );
  }
  // A folder's title may look like a prefix.
  const folder = usual === 'folder' ? uidNamed(access, 'folder', text) : undefined;
  if (folder !== undefined) return { kind: 'folder', uid: folder };
  const stated = ALL_RESOURCE_KINDS.find(
    (kind) => text.startsWith(prefixOf(kind)) || text.startsWith(RESOURCE_KINDS[kind].scopePrefix),
  );
  if (!stated && usual !== 'folder' && kinds.length > 1)
    throw new InputError(`Say what ${quote(text)} is. Write ${choiceOf(kinds.map((kind) => prefixOf(kind) + text))}.`);

  const kind = stated ?? usual;
  const name = text.startsWith(prefixOf(kind)) ? text.slice(prefixOf(kind).length) : text;
  const uid = uidNamed(access, kind, name) ?? (takesAnyFolder && kind === 'folder' ? name : undefined);
  if (uid !== undefined) return { kind, uid };
  const scope = resourceScope({ kind, uid: kind === 'contact point' ? contactPointUid(name) : 'UID' });
  const fix =
    didYouMean(
      name,
      candidatesOf(access, kind).flatMap((each) => [each.uid, each.title ?? each.uid]),
    ) || ` Give a uid or a ${kind === 'folder' ? 'title' : 'name'}. For one that is not listed, write ${scope}.`;
  throw new InputError(`${access.name} has no ${kind} ${quote(name)}.${fix}`);
}

/** By its scope, its uid, or else its name. Undefined if nothing here has that. */
function uidNamed(access: OrgAccess, kind: ResourceKind, text: string): string | undefined {
  const { scopePrefix } = RESOURCE_KINDS[kind];
  if (text.includes('*') && text.startsWith(`${kindOf(scopePrefix)}:`))
    throw new InputError(`${quote(text)} is many ${kind}s. Ask about one, by its uid or title.`);
  const scoped = idIn(text, scopePrefix);
  if (scoped) return scoped;
  if (access.directory.resourceAt(scopePrefix + text) || text === ALWAYS_THERE[kind]) return text;
  const candidates = candidatesOf(access, kind);
  if (candidates.some(({ uid }) => uid === text)) return text;
  const uids = candidates.filter(({ title }) => title?.normalize() === text.normalize()).map(({ uid }) => uid);
  if (uids.length > 1)
    throw new InputError(`Several ${kind}s have the title ${quote(text)}. Ask by uid: ${choiceOf(uids)}.`);
  const derived = kind === 'contact point' ? [contactPointUid(text), text] : [text];
  return uids[0] ?? derived.find((uid) => access.mentions(scopePrefix + uid));
}

/** An account is there as a principal, even if nobody has a grant on it. */
function candidatesOf({ organization }: OrgAccess, kind: ResourceKind): { uid: string; title?: string }[] {
  if (kind !== 'service account') return organization.resources.filter((each) => each.kind === kind);
  return organization.principals.filter(isAccount).map((account) => ({
    uid: principalScope(account).slice(RESOURCE_KINDS[kind].scopePrefix.length),
    title: principalName(account.key),
  }));
}
