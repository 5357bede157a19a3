import { DATA_SOURCE_SCOPE, FOLDER_SCOPE, SERVICE_ACCOUNT_SCOPE, TEAM_SCOPE } from '../../../catalog/scope';
import { groupBy } from '../../../support/collections';
import { listOf } from '../../../support/words';
import { fields, text } from '../syntax/block';
import type { ResourceChange } from './file';

// A plan keeps an expression's references and not the expression, and nothing at all of a dynamic block or a local.
// Which new object an unknown value comes from can then only be guessed.

/** One attribute of an object that the plan makes. */
export interface Candidate {
  /** `address.attribute`. */
  readonly reference: string;
  readonly resource: ResourceChange;
}

const MOST_NAMED = 3;

const TEAM = ['grafana_team', 'id'] as const;
const ACCOUNT = ['grafana_service_account', 'id'] as const;
const FOLDER = ['grafana_folder', 'uid'] as const;
const DATA_SOURCE = ['grafana_data_source', 'uid'] as const;
const USER = ['grafana_user', 'id'] as const;

// A role is not among them: a wrong guess of one would misjudge the risk.
const SOURCES = new Map<string, readonly (readonly [type: string, attribute: string])[]>([
  ...['team', 'team_id', 'teams'].map((name) => [name, [TEAM]] as const),
  ...['user', 'user_id'].map((name) => [name, [USER, ACCOUNT]] as const),
  ...['service_account_id', 'service_accounts'].map((name) => [name, [ACCOUNT]] as const),
  ...['folder', 'folder_uid', 'parent_folder_uid'].map((name) => [name, [FOLDER]] as const),
  ['users', [USER]],
  ['datasource_uid', [DATA_SOURCE]],
]);

const SCOPE_PREFIXES = new Map([
  [FOLDER[0], FOLDER_SCOPE],
  [DATA_SOURCE[0], DATA_SOURCE_SCOPE],
  [TEAM[0], TEAM_SCOPE],
  [ACCOUNT[0], SERVICE_ACCOUNT_SCOPE],
] as [string, string][]);

export class NewObjects {
  private readonly byType: ReadonlyMap<string, ResourceChange[]>;

  constructor(changes: readonly ResourceChange[]) {
    const created = changes.filter(({ mode, change }) => mode !== 'data' && change.actions.includes('create'));
    this.byType = groupBy(created, ({ type }) => type);
  }

  /** Those that could be the value of an attribute of this name. Those in the referrer's own module, if it has any. */
  candidatesFor(attribute: string, referrer: ResourceChange, action = ''): Candidate[] {
    const sources =
      attribute === 'scope' ? [action.startsWith('datasources') ? DATA_SOURCE : FOLDER] : SOURCES.get(attribute);
    const all = (sources ?? []).flatMap(([type, id]) =>
      (this.byType.get(type) ?? [])
        .filter((resource) => resource !== referrer && fields(resource.change.after_unknown)[id] === true)
        .map((resource) => ({ reference: `${resource.address}.${id}`, resource })),
    );
    const near = all.filter(({ resource }) => resource.module_address === referrer.module_address);
    return near.length > 0 ? near : all;
  }
}

/** The one candidate that has the referrer's own key. */
export function withSameKey(candidates: readonly Candidate[], referrer: ResourceChange): Candidate | undefined {
  const own = keysOf(referrer);
  const [first, second] = candidates.filter(({ resource }) => own.includes(keysOf(resource).at(-1) ?? ''));
  return second ? undefined : first;
}

/**
 * `hr or platform`. A key only hints at which is meant, as `risk` does in `risk-reader`, so it puts that one first and
 * rules out no other.
 */
export function describeChoice(candidates: readonly Candidate[], referrer: ResourceChange): string {
  const own = keysOf(referrer).map(asWords);
  const fit = ({ resource }: Candidate): number => {
    const names = [...keysOf(resource), nameOf(resource)].map(asWords);
    return Math.max(0, ...names.filter((name) => own.some((key) => key.includes(name))).map(({ length }) => length));
  };
  const ranked = candidates.map((candidate) => ({ name: nameOf(candidate.resource), score: fit(candidate) }));
  const names = ranked.sort((a, b) => b.score - a.score).map(({ name }) => name);
  return listOf(names, names.length > MOST_NAMED ? 1 : MOST_NAMED, 'or');
}

function keysOf({ address }: ResourceChange): string[] {
  return [...address.matchAll(/\[(\d+|"(?:[^"\\]|\\.)*")\]/g)].map(([, key = '']) => key);
}

function asWords(name: string): string {
  return ` ${name
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean)
    .join(' ')} `;
}

/** Never a sensitive name. */
function nameOf({ change, address }: ResourceChange): string {
  const attribute = ['title', 'name', 'email'].find((each) => text(change.after?.[each]) !== undefined) ?? '';
  return (fields(change.after_sensitive)[attribute] ? undefined : text(change.after?.[attribute])) ?? address;
}

/** What a scope that is built on the object's id starts with. */
export function scopePrefixFor({ resource }: Candidate): string {
  return SCOPE_PREFIXES.get(resource.type) ?? '';
}
