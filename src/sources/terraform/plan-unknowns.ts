import { fields, type Values } from './block';
import type { ResourceChange } from './plan-file';
import { hasTrue, Namer, type UnknownsContext } from './plan-namer';

const LISTS = ['teams', 'users', 'service_accounts', 'members', 'admins', 'groups', 'permissions', 'team_sync'];
// Set by the provider. The readers name them after the block when they are absent.
const COMPUTED = [
  'id',
  'uid',
  'team_id',
  'team_uid',
  'user_id',
  'org_id',
  'url',
  'version',
  'email',
  'login',
  'title',
  'parent_folder_uid',
];

export interface Filled {
  readonly values: Values;
  /** Lists that may hold more, or less, than could be named. */
  readonly inexact: string[];
  readonly isGuessed: boolean;
}

/** A change's `after`, with each unknown value named through the configuration. Absent must never be read as empty. */
export function fillUnknowns(change: ResourceChange, context: UnknownsContext): Filled {
  const values = { ...change.change.after };
  const inexact: string[] = [];
  const namer = new Namer(change, context);
  const expressions = fields(context.configuration.resource(change)?.expressions);
  for (const [attribute, unknown] of Object.entries(fields(change.change.after_unknown))) {
    if (!hasTrue(unknown)) continue;
    const expression = expressions[attribute];
    if (!LISTS.includes(attribute)) {
      const isComputed = expression === undefined && COMPUTED.includes(attribute) && !change.type.endsWith('_item');
      if (!isComputed && (expression !== undefined || !/^(id|org_id)$/.test(attribute)))
        values[attribute] = namer.scalar(expression, attribute);
    } else if (change.mode === 'data') delete values[attribute];
    else {
      const { list, exact } = namer.list(attribute, values[attribute], unknown, expression);
      values[attribute] = list;
      if (!exact) inexact.push(attribute);
    }
  }
  return { values, inexact, isGuessed: namer.isGuessed };
}
