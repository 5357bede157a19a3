import type { Catalog } from '../../catalog/catalog';
import { basicRoleName, findBasicRole, isReservedRoleName, type BasicRoleName } from '../../catalog/names';
import { getOrAdd, indexBy } from '../../support/collections';
import { quote } from '../../support/words';
import { DEFAULT_ORG_ID, type Definition, type Deletion, type RoleReference } from './instructions';
import { problemAt, type Notes } from './notes';

/** One custom role from its first definition to its deletion, or one basic role. Times are positions among all instructions. */
export interface RoleTimeline {
  name: string;
  uid?: string;
  /** Absent for a global role. */
  readonly orgId?: number;
  readonly basic?: BasicRoleName;
  readonly definitions: { readonly time: number; readonly definition: Definition }[];
  end?: { readonly time: number; readonly deletion: Deletion };
}

export function describeReference({ name, uid = '' }: RoleReference): string {
  return name === undefined ? `the role with uid ${quote(uid)}` : quote(name);
}

/** What the files do to each role, in order. */
export class RoleHistory {
  readonly timelines: RoleTimeline[] = [];
  private readonly index = new Map<string, RoleTimeline[]>();
  private readonly catalogUids: ReadonlyMap<string, { readonly name: string }>;

  constructor(
    catalog: Catalog,
    private readonly notes: Notes,
  ) {
    this.catalogUids = indexBy(catalog.roles(), ({ uid }) => uid);
  }

  /** The name of the fixed, plugin or basic role that is meant, if one is. */
  builtInName({ name, uid, place }: RoleReference): string | undefined {
    const byUid = uid === undefined ? undefined : this.catalogUids.get(uid)?.name;
    if (byUid !== undefined && name !== undefined && name !== byUid) {
      throw problemAt(
        place,
        `the name is ${quote(name)}, but the uid is that of ${quote(byUid)}. Correct one of them.`,
      );
    }
    return byUid ?? (name !== undefined && isReservedRoleName(name) ? name : undefined);
  }

  /** The role that is meant at that time: the one that exists, or else the next to come, or else the last deleted. */
  find(reference: RoleReference, time: number, nearOrgId?: number): RoleTimeline | undefined {
    const { uid, global, orgId } = reference;
    const name = this.builtInName(reference) ?? reference.name;
    const homes = global ? [undefined] : [orgId ?? nearOrgId, undefined];
    const keys = [uidKey(uid), ...homes.map((roleOrgId) => nameKey(name, roleOrgId))];
    const found = keys.flatMap((key) => timelineAt(this.index.get(key) ?? [], time) ?? []);
    return found.find(({ end }) => !end || end.time > time) ?? found[0];
  }

  define(definition: Definition, time: number): void {
    const { role, version } = definition;
    const builtIn = this.builtInName(role);
    const basic = builtIn?.startsWith('basic:') ? findBasicRole(builtIn) : undefined;
    if (builtIn !== undefined && (basic === undefined || basic === 'None')) {
      const fix = 'For a role of your own, give it a name such as "custom:…".';
      this.notes.leaveOut(role.place, `${quote(builtIn)} is Grafana's, and a file cannot change it. ${fix}`);
      return;
    }
    const named = basic ? { place: role.place, name: basicRoleName(basic), global: true } : role;
    const timeline = this.current(named) ?? this.begin(named, basic);
    const earlier = timeline.definitions.at(-1)?.definition;
    if (version !== undefined && earlier?.version !== undefined && version <= earlier.version) {
      this.notes.leaveOut(
        role.place,
        `Grafana skips this entry for ${quote(timeline.name)}, since its version is not above ${earlier.version}, at ${earlier.role.place}. Raise "version".`,
      );
      return;
    }
    timeline.definitions.push({ time, definition });
    timeline.name = named.name ?? timeline.name;
    timeline.uid = named.uid ?? timeline.uid;
    this.register(timeline);
  }

  delete(deletion: Deletion, time: number): void {
    const { role } = deletion;
    if (this.builtInName(role) !== undefined) {
      this.notes.leaveOut(role.place, `${describeReference(role)} is Grafana's, and cannot be deleted.`);
      return;
    }
    const timeline = this.current(role) ?? this.begin({ ...role, name: role.name ?? role.uid });
    timeline.end = { time, deletion };
    this.register(timeline);
    this.notes.leaveOut(
      role.place,
      `This deletes ${describeReference(role)}, so the code does not have it. A deploy deletes no role that it never owned.`,
    );
  }

  /** The living role that an entry changes. */
  private current(reference: RoleReference): RoleTimeline | undefined {
    const { uid, name, place } = reference;
    const living = (key: string): RoleTimeline | undefined =>
      this.index
        .get(key)
        ?.slice(-1)
        .find(({ end }) => !end);
    const byUid = living(uidKey(uid));
    const byName = living(nameKey(name, orgIdOf(reference)));
    const withUid = byUid?.uid === uid ? byUid : undefined;
    const withName = byName?.name === name ? byName : undefined;
    const isClash = withUid
      ? name !== undefined && (withUid.orgId !== orgIdOf(reference) || (withName && withName !== withUid))
      : uid !== undefined && withName?.uid !== undefined;
    const timeline = withUid ?? withName;
    if (!isClash) return timeline;
    const other = (withName ?? withUid)?.definitions[0]?.definition.role.place;
    throw problemAt(place, `another role has this name or this uid, at ${other}. Give each role its own of both.`);
  }

  private begin(reference: RoleReference, basic?: BasicRoleName): RoleTimeline {
    const { name, uid, place } = reference;
    if (name === undefined) throw problemAt(place, `${describeReference(reference)} has no "name". Add it.`);
    const timeline = { name, uid, orgId: orgIdOf(reference), basic, definitions: [] };
    this.timelines.push(timeline);
    return timeline;
  }

  private register(timeline: RoleTimeline): void {
    for (const key of [uidKey(timeline.uid), nameKey(timeline.name, timeline.orgId)].filter(Boolean)) {
      const timelines = getOrAdd(this.index, key, () => []);
      if (timelines.at(-1) !== timeline) timelines.push(timeline);
    }
  }
}

function orgIdOf({ global, orgId = DEFAULT_ORG_ID }: RoleReference): number | undefined {
  return global ? undefined : orgId;
}

function uidKey(uid: string | undefined): string {
  return uid === undefined ? '' : `uid ${uid}`;
}

function nameKey(name: string | undefined, orgId: number | undefined): string {
  return name === undefined ? '' : `${orgId ?? 'global'} ${name}`;
}

function timelineAt(timelines: readonly RoleTimeline[], time: number): RoleTimeline | undefined {
  return timelines[firstIndex(timelines, ({ end }) => !end || end.time > time)] ?? timelines.at(-1);
}

/** The first item that is late enough, in a list ordered by time; the list's length if none is. */
export function firstIndex<T>(items: readonly T[], isLate: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isLate(items[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}
