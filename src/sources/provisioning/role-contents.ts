import type { Catalog } from '../../catalog/catalog';
import { unknownRoleMessage } from '../../catalog/explain';
import { normalizePermissions, permissionKey, withoutPermissions, type Permission } from '../../catalog/permission';
import { indexBy } from '../../support/collections';
import { quote } from '../../support/words';
import { DEFAULT_ORG_ID, type Definition, type RoleReference } from './instructions';
import { MAX_FROM_DEPTH, MAX_PERMISSIONS } from './limits';
import { problemAt, type Notes } from './notes';
import { describeReference, firstIndex, type RoleTimeline, type RoleHistory } from './role-history';

export interface Contents {
  readonly permissions: readonly Permission[];
  /** The roles of the catalog that it copies directly. */
  readonly copiedFrom: readonly string[];
}

/** Works out what each definition leaves in its role. Undefined where it copies a role whose permissions are not known. */
export class RoleContents {
  private readonly known = new Map<Definition, Contents | undefined>();
  private readonly open: { definition: Definition; name: string }[] = [];
  private total = 0;

  constructor(
    private readonly history: RoleHistory,
    private readonly catalog: Catalog,
    private readonly notes: Notes,
  ) {}

  of(timeline: RoleTimeline, { definition, time }: RoleTimeline['definitions'][number]): Contents | undefined {
    if (this.known.has(definition)) return this.known.get(definition);
    const { place } = definition.role;
    const loopStart = this.open.findIndex((entry) => entry.definition === definition);
    if (loopStart >= 0) {
      const loop = [...this.open.slice(loopStart), timeline].map(({ name }) => quote(name));
      throw problemAt(place, `"from" goes in a circle: ${loop.join(' copies ')}. Take one of these out.`);
    }
    if (this.open.push({ definition, name: timeline.name }) > MAX_FROM_DEPTH) {
      throw problemAt(place, `"from" is beyond the limit of ${MAX_FROM_DEPTH} steps. Define copied roles first.`);
    }
    const contents = this.compute(timeline, definition, time);
    this.open.pop();
    this.known.set(definition, contents);
    return contents;
  }

  private compute(timeline: RoleTimeline, definition: Definition, time: number): Contents | undefined {
    const read = (references: readonly RoleReference[]): (readonly Permission[] | undefined)[] =>
      references.map((reference) => this.count(this.source(reference, timeline, time), reference.place));
    const copies = read(definition.from);
    const unwanted = read(definition.without);
    if ([...copies, ...unwanted].includes(undefined)) {
      // A basic role stays as it was, so that its other edits are not lost with this one.
      const before = timeline.basic && this.source({ ...definition.role, name: timeline.name }, timeline, time);
      return before && { permissions: before, copiedFrom: [] };
    }
    const present = definition.present.map(({ action, scope }) => ({ action, scope }));
    this.count(present, definition.role.place);
    const held = normalizePermissions([...copies.flatMap((copy) => copy ?? []), ...present]);
    if (!timeline.basic) this.noteIdleRemovals(definition, held);
    return {
      permissions: withoutPermissions(held, [...definition.absent, ...unwanted.flatMap((copy) => copy ?? [])]),
      copiedFrom: definition.from.flatMap((reference) => this.history.builtInName(reference) ?? []),
    };
  }

  private source(reference: RoleReference, copier: RoleTimeline, time: number): readonly Permission[] | undefined {
    const timeline = this.history.find(reference, time, copier.orgId ?? DEFAULT_ORG_ID);
    const isGone = timeline?.end !== undefined && timeline.end.time < time;
    if (timeline && !isGone) {
      const { definitions } = timeline;
      const last = definitions[firstIndex(definitions, (entry) => entry.time >= time) - 1];
      const entry = last ?? (timeline.basic ? undefined : definitions[0]);
      const permissions = entry && this.of(timeline, entry)?.permissions;
      if (permissions) return permissions;
    }
    const builtIn = this.history.builtInName(reference);
    const permissions = builtIn === undefined ? undefined : this.catalog.role(builtIn)?.permissions;
    if (!permissions) {
      const what = copier.basic ? 'this edit of' : 'the permissions of';
      const why = this.whyUnknown(reference, builtIn);
      this.notes.leaveOut(reference.place, `${why} So the code lacks ${what} ${quote(copier.name)}.`);
    }
    return permissions;
  }

  private whyUnknown(reference: RoleReference, builtIn: string | undefined): string {
    if (builtIn === undefined) {
      return `The files do not say what ${describeReference(reference)} holds. Add its file, or import from the server.`;
    }
    const cause =
      builtIn.startsWith('plugins:') || this.catalog.role(builtIn)
        ? `The permissions of ${quote(builtIn)} are not known.`
        : unknownRoleMessage(builtIn, this.catalog);
    return `${cause} If your server has it, give --catalog a file from "grafana-rbac pull".`;
  }

  private noteIdleRemovals({ absent }: Definition, held: readonly Permission[]): void {
    if (absent.length === 0) return;
    const keys = new Set(held.map(permissionKey));
    const byAction = indexBy(held, ({ action }) => action);
    for (const permission of absent.filter((candidate) => !keys.has(permissionKey(candidate)))) {
      const similar = byAction.get(permission.action);
      const rest = similar ? ` It has ${quote(permissionKey(similar))}.` : '';
      this.notes.leaveOut(
        permission.place,
        `"absent" takes nothing away, since only an exact pair goes and the role lacks ${quote(permissionKey(permission))}.${rest}`,
      );
    }
  }

  private count<T extends readonly Permission[] | undefined>(permissions: T, place: string): T {
    this.total += permissions?.length ?? 0;
    if (this.total <= MAX_PERMISSIONS) return permissions;
    throw problemAt(place, `the roles are beyond the limit of ${MAX_PERMISSIONS} permissions. Import fewer at a time.`);
  }
}
