import type { Unclear } from '../../../model/comparison';
import { kindCreatedBy, kindGrantedBy, providerFactsOf } from '../../../model/provider-kinds';
import { groupBy } from '../../../support/collections';
import { hasUnknown } from '../../../support/unknown';
import { listOf, shellWord } from '../../../support/words';
import { BASIC_ROLE_EDIT, isUnderstood, items, LABEL_RULES_TYPE, text, type Block, type Values } from '../syntax/block';
import { plainId } from '../to-model/references';
import { hasUnknownAction } from './claims';
import { contentOf } from './contents';
import type { OrganizationIds } from './normalize';
import { does, isList, isUnchanged, type PlannedBlock } from './planned-block';

/** What Grafana holds before and after a deploy, as blocks for the readers. */
export interface BlocksBySide {
  readonly before: Block[];
  readonly after: Block[];
  readonly notes: string[];
  readonly unclear: Unclear[];
}

/** The readers take an unknown one of these for the most that it can give. This is the least. */
const LEAST: ReadonlyMap<string, Values> = new Map([
  ['grafana_service_account', { role: 'None', is_disabled: true }],
  ['grafana_user', { is_admin: false }],
]);
/** The provider leaves these alone when they are not set. */
const OPTIONAL_LISTS = ['members', 'admins', 'team_sync'];

/** `leftBehind` are the blocks whose earlier grant stays in Grafana, although they state another. */
export function sidesOf(
  blocks: readonly PlannedBlock[],
  organizations: OrganizationIds,
  leftBehind: ReadonlySet<PlannedBlock>,
): BlocksBySide {
  const sides: BlocksBySide = { before: [], after: [], notes: [], unclear: [] };
  const readable = blocks.filter((block) => isUnderstood(block.type) && !block.unreadable && !hasUnknownAction(block));
  const subjectOf = (block: PlannedBlock, values = block.before ?? block.after ?? {}): string =>
    subjectKey(block, values, organizations);
  const objects = readable.filter((block) => !block.isData && !isList(block));
  const dashboards = blocks.filter(({ type, isData }) => type === 'grafana_dashboard' && !isData);
  for (const dashboard of dashboards) addDashboardUid(sides, dashboard);
  const destroyed = new Set(
    [...objects, ...dashboards].filter((block) => does(block, 'delete')).map((block) => subjectOf(block)),
  );
  const remaining = new Set(objects.flatMap((block) => (block.after ? [subjectOf(block, block.after)] : [])));
  const released = new Map(
    objects.filter((block) => does(block, 'forget')).map((block) => [subjectOf(block), block.before]),
  );

  // Where two blocks describe one object the readers believe the later, and that must be the one that writes.
  for (const planned of readable.toSorted((a, b) => Number(isUnchanged(b)) - Number(isUnchanged(a)))) {
    const { address, type, isData, imported, isGuessed, after } = planned;
    const block = (values: Values, more?: Partial<Block>): Block => ({
      address,
      type,
      isData,
      provider: '',
      values,
      orgId: organizations.of(planned, values),
      ...more,
    });
    const before = isData ? after : planned.before;
    if (before) sides.before.push(block(assumeLeast(type, before, after)));
    const isBasicRole = type === 'grafana_role' && text(before?.uid)?.startsWith('basic_');
    if (isBasicRole && does(planned, 'delete')) {
      const text = `${address} deletes a basic role, which Grafana refuses. Use a "removed" block instead. After deleting a BasicRole, deploy once before you destroy.`;
      sides.unclear.push({ address, text });
    }
    const stays =
      (does(planned, 'forget') && !planned.isSuperseded) ||
      (isBasicRole && does(planned, 'delete')) ||
      leftBehind.has(planned);
    if (before && stays && (isList(planned) || !remaining.has(subjectOf(planned))))
      sides.after.push(block(before, { forgotten: true, address: after ? `${address} (forgotten)` : address }));
    if (!after) continue;

    if (isList(planned) && does(planned, 'no-op') && destroyed.has(subjectOf(planned))) {
      sides.notes.push(
        `${address} is not written again after what it is on is replaced, so its grants are lost until the next apply.`,
      );
    } else {
      const earlier = before ?? (imported ? released.get(subjectOf(planned)) : undefined);
      const values = isUnchanged(planned) && before ? before : withWhatStays(planned, earlier, after, sides.notes);
      sides.after.push(block(values, { isNew: does(planned, 'create'), adopted: imported, isGuessed }));
    }
  }
  sides.notes.push(...forgettingNotes(readable), ...guessNotes(readable));
  addRuleConflicts(sides, readable);
  addListConflicts(
    sides,
    groupBy(readable.filter(isList), (block) => subjectOf(block)),
  );
  return sides;
}

/** A dashboard is only content. Its uid is read all the same, since grants and the manifest may refer to it. */
function addDashboardUid(sides: BlocksBySide, planned: PlannedBlock): void {
  const { address, type } = planned;
  for (const side of ['before', 'after'] as const) {
    const values = planned[side];
    if (values)
      sides[side].push({ address, type, isData: true, provider: '', values: { uid: contentOf(planned, values)?.uid } });
  }
}

/** With an unknown value read at its most on both sides, a change of it would show no gain. */
function assumeLeast(type: string, before: Values, after: Values | undefined): Values {
  const changing = Object.entries(LEAST.get(type) ?? {}).filter(
    ([attribute]) => after && hasUnknown(text(before[attribute]) ?? '') && after[attribute] !== before[attribute],
  );
  return changing.length > 0 ? { ...before, ...Object.fromEntries(changing) } : before;
}

/** Undefined where leaving the attribute out gives the least. */
export function leastValueOf(type: string, attribute: string): unknown {
  return Object.entries(LEAST.get(type) ?? {}).find(([name]) => name === attribute)?.[1];
}

/** The block with its unknown values at their least. Undefined where it has none. */
export function withUnknownsAtLeast(block: Block): Block | undefined {
  const least = assumeLeast(block.type, block.values, {});
  return least === block.values ? undefined : { ...block, values: least };
}

/** The same for an object and for the lists on it. A role's uid is unique across organizations. */
function subjectKey(block: PlannedBlock, values: Values, organizations: OrganizationIds): string {
  const granted = kindGrantedBy(block.type);
  const created = kindCreatedBy(block.type);
  const id = (attribute: string): string => plainId(text(values[attribute])) ?? block.address;
  if (block.type.startsWith('grafana_role')) return `role ${id(isList(block) ? 'role_uid' : 'uid')}`;
  const orgId = organizations.of(block, values);
  if (granted) return `${granted} ${orgId} ${id(providerFactsOf(granted).targetAttribute)}`;
  return created ? `${created} ${orgId} ${id(providerFactsOf(created).uidAttribute)}` : `${block.type} ${id('id')}`;
}

/** Whoever was on a list may still be there when it is not fully known, and is there when it is no longer managed. */
function withWhatStays(block: PlannedBlock, before: Values | undefined, after: Values, notes: string[]): Values {
  const values = { ...after };
  const { address, inexact = [], open = [] } = block;
  if (open.length > 0)
    notes.push(`${address}: ${listOf(open)} will be known in full only at apply, and may gain other holders too.`);
  for (const list of [...inexact, ...open])
    values[list] = [...(items(before?.[list]) ?? []), ...(items(after[list]) ?? [])];
  if (block.type !== 'grafana_team' || does(block, 'create')) return values;
  for (const list of OPTIONAL_LISTS) {
    const was = items(before?.[list]);
    const is = items(after[list]);
    const isManaged = list === 'team_sync' ? Boolean(is?.length) : is !== undefined;
    if (isManaged && !was && list !== 'team_sync')
      notes.push(`The code now lists the ${list} of team ${text(after.name)}. Any others are removed.`);
    if (isManaged || !was?.length) continue;
    values[list] = was;
    notes.push(
      `The code no longer lists the ${list === 'team_sync' ? 'groups' : list} of team ${text(after.name)}. They stay.`,
    );
  }
  return values;
}

function forgettingNotes(blocks: readonly PlannedBlock[]): string[] {
  const forgotten = blocks.filter((block) => does(block, 'forget') && !block.isSuperseded);
  const addresses = forgotten.filter(({ type }) => type !== BASIC_ROLE_EDIT).map(({ address }) => address);
  const edits = forgotten.filter(
    ({ type, before }) => type === BASIC_ROLE_EDIT && [before?.add, before?.remove].flat().length > 0,
  );
  return [
    ...(addresses.length > 0
      ? [`Terraform stops managing ${listOf(addresses, 10)}. The access stays in Grafana.`]
      : []),
    ...edits.map(
      ({ before }) =>
        `The edits of ${text(before?.role)} leave the code but stay in Grafana. To undo them, deploy the BasicRole with none first.`,
    ),
  ];
}

function guessNotes(blocks: readonly PlannedBlock[]): string[] {
  const guessed = listOf(
    blocks.filter(({ isGuessed }) => isGuessed).map(({ address }) => address),
    2,
  );
  const basis = 'its own key, or from there being only one, or else names all that it may be';
  return guessed
    ? [`A plan does not show which new object these refer to: ${guessed}. Each is guessed from ${basis}.`]
    : [];
}

/** Destroying one block lifts all of a data source's label rules, also those that another block states. */
function addRuleConflicts(sides: BlocksBySide, blocks: readonly PlannedBlock[]): void {
  const rules = blocks.filter(({ type }) => type === LABEL_RULES_TYPE);
  for (const gone of rules.filter((block) => does(block, 'delete'))) {
    const uid = gone.before?.datasource_uid;
    const other = rules.find((block) => block !== gone && block.after && block.after.datasource_uid === uid);
    if (!other) continue;
    const move = `terraform state mv ${shellWord(gone.address)} ${shellWord(other.address)}`;
    sides.unclear.push({
      address: gone.address,
      text: `Destroying ${gone.address} lifts the label rules that ${other.address} states, until the next apply. To keep them, first run: ${move}`,
    });
  }
  for (const same of groupBy(
    rules.filter(({ after }) => after),
    ({ after }) => after?.datasource_uid,
  ).values()) {
    const addresses = same.map(({ address }) => address);
    if (same.length > 1 && !same.every(isUnchanged))
      sides.unclear.push({
        address: same[0].address,
        text: `${listOf(addresses, 4)} write the label rules of one data source, and undo each other. Keep one.`,
      });
  }
}

/** These can lose grants, and never add one that no block states. */
function addListConflicts(sides: BlocksBySide, bySubject: ReadonlyMap<string, readonly PlannedBlock[]>): void {
  const isWhole = ({ type }: PlannedBlock): boolean => !type.endsWith('_item');
  const orgOf = ({ before, after }: PlannedBlock): string | undefined => text((before ?? after)?.org_id);
  const lists = [...bySubject.values()]
    .filter((same) => same.length > 1)
    .flatMap((same) => [...groupBy(same, orgOf).values()]);
  for (const same of lists) {
    const staying = same.filter(({ after }) => after);
    const [first] = staying;
    if (staying.length > 1 && staying.some(isWhole) && !same.every(isUnchanged)) {
      const addresses = staying.map(({ address }) => address);
      sides.notes.push(
        `${listOf(addresses, 4)} write one list, and undo each other. Keep the whole list or the items.`,
      );
    }
    const wiping = same.find((block) => isWhole(block) && !block.after && does(block, 'delete'));
    if (!wiping || !first) continue;
    const text = `Destroying ${wiping.address} empties the list that ${first.address} states, and its grants may be lost until the next apply.`;
    // A whole list that only changes its address has a sure remedy, so the gate stops for it.
    const move = `terraform state mv ${shellWord(wiping.address)} ${shellWord(first.address)}`;
    if (isWhole(first))
      sides.unclear.push({ address: wiping.address, text: `${text} To keep them, first run: ${move}` });
    else sides.notes.push(`${text} To keep them, leave the whole list through a "removed" block.`);
  }
}
