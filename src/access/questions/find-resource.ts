import { FOLDER_SCOPE, GENERAL_FOLDER, idIn } from '../../catalog/scope';
import { InputError } from '../../support/errors';
import { didYouMean, listOf, quote } from '../../support/words';
import type { OrgAccess } from '../engine/org-access';

/** The uid of a folder that is written by its uid, its title or its scope. Undefined if nothing here names it. */
export function folderNamed(access: OrgAccess, text: string): string | undefined {
  if (text.includes('*') && text.startsWith('folders:'))
    throw new InputError(`${quote(text)} is many folders. Ask about one, by its uid or title.`);
  const { folders } = access.directory;
  const scoped = idIn(text, FOLDER_SCOPE);
  if (scoped) return scoped;
  if (folders.get(text) || text === GENERAL_FOLDER) return text;
  const uids = [...folders.all()].filter(({ title }) => title?.normalize() === text.normalize()).map(({ uid }) => uid);
  if (uids.length > 1)
    throw new InputError(
      `Several folders have the title ${quote(text)}. Ask by uid: ${listOf(uids.map(quote), 9, 'or')}.`,
    );
  return uids[0] ?? (access.mentions(FOLDER_SCOPE + text) ? text : undefined);
}

/** A misspelt folder would get a confident answer, so it is refused. */
export function findFolder(access: OrgAccess, text: string): string {
  const uid = folderNamed(access, text);
  if (uid !== undefined) return uid;
  const names = [...access.directory.folders.all()].flatMap((folder) => [folder.uid, folder.title ?? folder.uid]);
  const fix =
    didYouMean(text, names) || ` Give a uid or a title. For one that is not listed, write ${FOLDER_SCOPE}UID.`;
  throw new InputError(`${access.name} has no folder ${quote(text)}.${fix}`);
}
