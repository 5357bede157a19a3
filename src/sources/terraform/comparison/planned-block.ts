import type { Target } from '../../../catalog/catalog';
import type { ComparisonEvent, Unclear } from '../../../model/comparison';
import type { InstanceManifest } from '../../../model/manifest';
import { kindGrantedBy, providerFactsOf } from '../../../model/provider-kinds';
import type { Values } from '../syntax/block';

/** What Terraform will do to one block: read from a plan, or worked out from two synthesized outputs. */
export interface PlannedBlock {
  readonly address: string;
  readonly type: string;
  /** A lookup says what Grafana holds already. Its `after` counts for both sides. */
  readonly isData: boolean;
  /** As in a plan: `no-op`, `read`, `create`, `update`, `delete` and `forget`. */
  readonly actions: readonly string[];
  /** It exists already. Between two outputs its `before` is then not known. */
  readonly imported?: boolean;
  /** It is forgotten, and other blocks take over all that it states. */
  readonly isSuperseded?: boolean;
  /** Strings are model text. `org_id` is absent for the credentials' own organization. */
  readonly before?: Values;
  readonly after?: Values;
  /** Why the values do not say what it does, such as `it has a dynamic block`. */
  readonly unreadable?: string;
  /** Lists of `after` that may hold more, or less, than could be named. */
  readonly inexact?: readonly string[];
  /** Lists of `after` whose new objects are named, and that may have other new holders. */
  readonly open?: readonly string[];
  /** Attributes that read the same on both sides, but come from these definitions, which change. */
  readonly changedInputs?: ReadonlyMap<string, readonly string[]>;
  /** A value of `after` was named by what is likely, and not sure. */
  readonly isGuessed?: boolean;
}

/** All that one deploy does to one Grafana. */
export interface PlannedServer {
  readonly name: string;
  readonly source: 'code' | 'plan';
  readonly blocks: readonly PlannedBlock[];
  /** What the code only says about the server. A plan lacks the earlier ones. */
  readonly statements: { readonly earlier?: readonly InstanceManifest[]; readonly later: readonly InstanceManifest[] };
  /** The Grafana to assume where no manifest says. */
  readonly fallback: Target;
  /** The user gave the version of `fallback`. */
  readonly isVersionStated?: boolean;
  /** The credentials' own organization may be one that other blocks name by its id. */
  readonly mayOwnOtherOrganization?: boolean;
  readonly events: readonly ComparisonEvent[];
  readonly unclear: readonly Unclear[];
  readonly notes: readonly string[];
}

export function does({ actions }: PlannedBlock, action: string): boolean {
  return actions.includes(action);
}

export function isReplaced(block: PlannedBlock): boolean {
  return does(block, 'create') && does(block, 'delete');
}

/** Whether it writes holders or grants, as a whole list or as an item. */
export function isList({ type }: Pick<PlannedBlock, 'type'>): boolean {
  return type.startsWith('grafana_role_assignment') || kindGrantedBy(type) !== undefined;
}

/** The attribute of a list that says what it is on. */
export function targetAttributeOf({ type }: Pick<PlannedBlock, 'type'>): string {
  const kind = kindGrantedBy(type);
  return kind ? providerFactsOf(kind).targetAttribute : 'role_uid';
}

export function isUnchanged(block: PlannedBlock): boolean {
  return block.isData || does(block, 'no-op');
}

export function mapSides(block: PlannedBlock, convert: (values: Values, side: Side) => Values): PlannedBlock {
  const { before, after } = block;
  return { ...block, before: before && convert(before, 'before'), after: after && convert(after, 'after') };
}

export type Side = 'before' | 'after';
