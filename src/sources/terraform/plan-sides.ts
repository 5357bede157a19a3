import { hasUnknown } from '../../support/unknown';
import { listOf } from '../../support/words';
import { groupBy } from '../../support/collections';
import { isUnderstood, items, text, type Block, type Values } from './block';
import type { PlanEntry } from './plan-entries';
import { plainId } from './references';

export interface Sides {
  readonly before: Block[];
  readonly after: Block[];
  readonly notes: string[];
  readonly unclear: string[];
}

const KNOWN_ACTIONS = ['no-op', 'read', 'create', 'update', 'delete', 'forget'];
const LIST_TARGETS: readonly (readonly [list: RegExp, attribute: string, owner: string])[] = [
  [/^grafana_role_assignment/, 'role_uid', 'grafana_role'],
  [/^grafana_folder_permission/, 'folder_uid', 'grafana_folder'],
  [/^grafana_data_source_permission/, 'datasource_uid', 'grafana_data_source'],
];

const does = ({ actions }: PlanEntry, action: string): boolean => actions.includes(action);
const isBasicRole = ({ type, before }: PlanEntry): boolean =>
  type === 'grafana_role' && text(before?.uid)?.startsWith('basic_') === true;

/** `owner uid`, for a role, folder or data source and for the lists on it. */
function subjectOf({ type, before, after }: PlanEntry): string | undefined {
  const [, attribute = 'uid', owner = type] = LIST_TARGETS.find(([list]) => list.test(type)) ?? [];
  const uid = plainId(text((before ?? after)?.[attribute]));
  return uid && `${owner} ${uid}`;
}

/** What Grafana holds before and after one provider configuration's part of a plan. */
export function planSides(entries: readonly PlanEntry[], provider: string): Sides {
  const sides: Sides = { before: [], after: [], notes: [], unclear: [] };
  const guessed: string[] = [];
  const orgOf = organizationFinder(entries);
  const replaced = new Set(
    entries.filter((entry) => does(entry, 'create') && does(entry, 'delete') && !isList(entry)).map(subjectOf),
  );

  for (const entry of entries) {
    const { address, type, isData, imported } = entry;
    const block = (values: Values, more?: Partial<Block>): Block => {
      const orgId = orgOf(entry, values);
      return {
        address,
        type,
        isData,
        provider,
        values,
        orgId: orgId || undefined,
        opaque: Number.isNaN(orgId),
        ...more,
      };
    };
    if (entry.deposed || entry.actions.some((action) => !KNOWN_ACTIONS.includes(action))) {
      sides.unclear.push(
        `${address} has a change that is not understood: ${entry.deposed ? 'a leftover of a failed replacement' : 'an unknown action'}.`,
      );
      continue;
    }
    // A deferred read has no past, but what it will find is there already.
    const before = isData ? entry.after : entry.before;
    if (before) sides.before.push(block(atItsLeast(entry, before)));
    if (before && (does(entry, 'forget') || (isBasicRole(entry) && does(entry, 'delete')))) {
      sides.after.push(block(before, { forgotten: true, address: entry.after ? `${address} (forgotten)` : address }));
      if (does(entry, 'delete'))
        sides.unclear.push(`${address} deletes a basic role, which Grafana refuses. Use a "removed" block instead.`);
    }
    if (!entry.after) continue;
    if (entry.isGuessed) guessed.push(address);
    if (isList(entry) && does(entry, 'no-op') && replaced.has(subjectOf(entry))) {
      sides.notes.push(
        `${address} is not written again after what it is on is replaced, so its grants are lost until the next apply.`,
      );
      continue;
    }
    const after = does(entry, 'no-op') && before ? before : withUnsettled(entry, entry.after, sides);
    sides.after.push(block(after, { isNew: does(entry, 'create'), adopted: imported || undefined }));
  }
  if (guessed.length > 0) {
    sides.notes.push(
      `${listOf(guessed, 3)}: each is taken to refer to the instance with its own key. A plan does not show whether it does.`,
    );
  }
  noteOnLists(entries, sides);
  return sides;
}

/** A hidden basic role is read as the highest. Where it changes, that would hide the gain. */
function atItsLeast({ type, after }: PlanEntry, before: Values): Values {
  const isHidden = type === 'grafana_service_account' && hasUnknown(text(before.role) ?? '');
  return isHidden && after && after.role !== before.role ? { ...before, role: 'None' } : before;
}

function isList({ type }: PlanEntry): boolean {
  return LIST_TARGETS.some(([list]) => list.test(type));
}

/** Where a list is not fully known, whoever was on it may still be. */
function withUnsettled({ address, type, before, inexact }: PlanEntry, after: Values, { unclear }: Sides): Values {
  if (inexact.length === 0 || !isUnderstood(type)) return after;
  unclear.push(
    `${address}: ${listOf([...inexact])} will be known in full only at apply. ` +
      'What the configuration refers to is shown, and nothing there is counted as lost.',
  );
  const kept = inexact.map(
    (attribute) => [attribute, [...(items(before?.[attribute]) ?? []), ...(items(after[attribute]) ?? [])]] as const,
  );
  return { ...after, ...Object.fromEntries(kept) };
}

function noteOnLists(entries: readonly PlanEntry[], { notes, unclear }: Sides): void {
  const forgotten = entries.filter((entry) => does(entry, 'forget')).map(({ address }) => address);
  if (forgotten.length > 0)
    notes.push(`Terraform stops managing ${listOf(forgotten, 10)}. The access stays in Grafana.`);

  for (const same of groupBy(
    entries.filter(isList),
    (entry) =>
      `${subjectOf(entry) ?? entry.address} ${text((entry.before ?? entry.after)?.org_id)?.replace(/^[01]$/, '') ?? ''}`,
  ).values()) {
    const isWhole = ({ type }: PlanEntry): boolean => !type.endsWith('_item');
    const staying = same.filter(({ after }) => after);
    const [whole] = staying.filter(isWhole);
    const changes = same.some((entry) => !does(entry, 'no-op'));
    if (whole && staying.length > 1 && changes) {
      unclear.push(
        `${listOf(
          staying.map(({ address }) => address),
          4,
        )} write one list, and undo each other. Keep the whole list or the items.`,
      );
    }
    const wiping = same.find((entry) => isWhole(entry) && !entry.after && does(entry, 'delete'));
    if (wiping && staying.length > 0) {
      notes.push(
        `Destroying ${wiping.address} clears the list that ${staying[0]?.address} writes, in no set order. Grants may be lost until the next apply.`,
      );
    }
  }
}

/**
 * 0 for the credentials' own organization, and NaN where it is unknown until apply. With a token the provider
 * writes that organization as 0 or as its real id, so only the configuration can tell that another one is meant.
 */
function organizationFinder(entries: readonly PlanEntry[]): (entry: PlanEntry, values: Values) => number {
  const stated = ({ org_id, id }: Values): string | undefined => text(org_id) ?? /^(\d+):/.exec(text(id) ?? '')?.[1];
  const unplaced = entries.filter(({ configured, before }) => configured && !configured.setsOrganization && before);
  const own = new Set(
    unplaced.filter(({ type }) => type !== 'grafana_team_external_group').map(({ before = {} }) => stated(before)),
  );
  const usesToken = entries.some(
    ({ type, before }) => !/^grafana_(role|user)s?$/.test(type) && before && text(before.id)?.startsWith('0:'),
  );
  return ({ configured }, values) => {
    const org = stated(values);
    if (org === undefined || (configured ? !configured.setsOrganization : usesToken || own.has(org))) return 0;
    return hasUnknown(org) ? NaN : Number(org);
  };
}
