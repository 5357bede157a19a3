import { isRecord } from '../../../support/collections';
import { fields, items, type Values } from '../syntax/block';
import type { ResourceChange } from './file';
import { hasTrue, Namer, type NamerContext } from './namer';

// prettier-ignore
const LISTS = [
  'teams', 'users', 'service_accounts', 'members', 'admins', 'editors', 'viewers', 'users_without_access', 'groups',
  'permissions', 'team_sync',
];
// Set by the provider where the configuration leaves them out. They are named after the block later.
// prettier-ignore
const COMPUTED = [
  'id', 'uid', 'team_id', 'team_uid', 'user_id', 'org_id', 'url', 'version', 'email', 'login', 'title',
  'parent_folder_uid',
];

export interface Filled {
  readonly values: Values;
  /** Lists that may hold more, or less, than could be named. */
  readonly inexact: string[];
  /** Lists whose new objects are named, and that may have other new holders. */
  readonly open: string[];
  readonly isGuessed: boolean;
}

/** A change's `after`, with each unknown value named through the configuration. Absent must never be read as empty. */
export function fillUnknowns(change: ResourceChange, context: NamerContext): Filled {
  const values = { ...change.change.after };
  const lists: Record<'inexact' | 'open', string[]> = { inexact: [], open: [] };
  const namer = new Namer(change, context);
  const expressions = fields(context.configuration.resource(change)?.expressions);
  for (const [attribute, unknown] of Object.entries(fields(change.change.after_unknown))) {
    if (!hasTrue(unknown)) continue;
    const expression = expressions[attribute];
    if (!LISTS.includes(attribute)) {
      if (expression !== undefined || !isComputed(change, attribute))
        values[attribute] = fillInside(values[attribute], unknown, expression, attribute, namer);
    } else if (change.mode === 'data') delete values[attribute];
    else {
      const { list, certainty } = namer.list(attribute, values[attribute], unknown, expression);
      values[attribute] = list;
      if (certainty !== 'exact') lists[certainty].push(attribute);
    }
  }
  return { values, ...lists, isGuessed: namer.isGuessed };
}

function isComputed({ type, mode }: ResourceChange, attribute: string): boolean {
  if (mode === 'data' || attribute === 'id' || attribute === 'org_id') return true;
  const isReference = /_item$|_external_group$/.test(type) || attribute === 'parent_folder_uid';
  return COMPUTED.includes(attribute) && !isReference;
}

/** Keeps what is known of a nested value. */
function fillInside(known: unknown, marks: unknown, expression: unknown, attribute: string, namer: Namer): unknown {
  if (!hasTrue(marks)) return known;
  if (Array.isArray(marks) && Array.isArray(known))
    return marks.map((inner, index) => fillInside(known[index], inner, items(expression)?.[index], attribute, namer));
  if (!isRecord(marks) || !isRecord(known)) return namer.scalar(expression, attribute);
  const filled = Object.keys(marks).map((key) => [
    key,
    fillInside(known[key], marks[key], fields(expression)[key], key, namer),
  ]);
  return { ...known, ...(Object.fromEntries(filled) as Values) };
}
