import type { ComparisonEvent } from '../../../model/comparison';
import {
  describePrincipal,
  idRangeOfKind,
  principalKind,
  principalName,
  type PrincipalKey,
  type PrincipalKind,
} from '../../../model/principal';
import { getOrAdd } from '../../../support/collections';
import { hasUnknown, unknownValue } from '../../../support/unknown';
import { isSame } from '../attributes/leaves';
import { fields, items, ORGANIZATION_USERS, text, texts, type Values } from '../syntax/block';
import { OBJECT_TYPES } from '../syntax/object-types';
import { addressBehind, plainId } from '../to-model/references';
import type { OrganizationIds } from './normalize';
import { does, mapSides, type PlannedBlock, type Side } from './planned-block';

/** A principal's key on both sides of a comparison. No two ids share one. */
export interface KnownPrincipal {
  readonly orgId: number;
  readonly key: PrincipalKey;
  readonly id: string;
}

interface PrincipalType {
  readonly kind: PrincipalKind;
  readonly idAttribute: string;
  readonly nameAttribute: string;
}

const PRINCIPAL_TYPES = new Map<string, PrincipalType>(
  [...OBJECT_TYPES].flatMap(([type, { principal: kind, ids, names }]) =>
    kind ? [[type, { kind, idAttribute: ids[0], nameAttribute: names[0] ?? '' }]] : [],
  ),
);
const LISTS_OF_ALL = new Map<string, readonly [PrincipalKind, list: string, name: string]>([
  ['grafana_teams', ['team', 'teams', 'name']],
  ['grafana_users', ['user', 'users', 'email']],
]);
const EMAIL_LISTS = new Map([
  ['grafana_team', ['members', 'admins']],
  [ORGANIZATION_USERS, ['admins', 'editors', 'viewers', 'users_without_access']],
]);
const SIGN_IN = ['email', 'login', 'password'];

interface Identity {
  readonly kind: PrincipalKind;
  readonly id: string;
  readonly orgIds: Set<number>;
  readonly name: string;
  /** The name, told apart from that of another id. */
  label: string;
}

/**
 * Tells teams, users and service accounts apart by id, over both sides at once, and gives each one label.
 * The readers join by name, so they then join exactly what is the same.
 */
export class PrincipalIdentities {
  readonly events: ComparisonEvent[] = [];
  readonly notes: string[] = [];
  private readonly byId = new Map<string, Identity>();
  private readonly byName = { before: new Map<string, Identity>(), after: new Map<string, Identity>() };
  private readonly ofBlocks = new Map<PlannedBlock, Partial<Record<Side, Identity>>>();

  /** `labelled` are the names that the code gives to ids. They count last, and never join two ids. */
  constructor(
    blocks: readonly PlannedBlock[],
    labelled: readonly KnownPrincipal[],
    private readonly organizations: OrganizationIds,
  ) {
    const typed = blocks.flatMap((block) => {
      const type = PRINCIPAL_TYPES.get(block.type);
      return type && !block.unreadable ? [{ block, type }] : [];
    });
    const managed = typed.filter(({ block }) => !block.isData);
    const lookups = typed.filter(({ block }) => block.isData);
    // The first to have a name keeps it as its label, so what remains after the deploy goes first.
    for (const { block, type } of managed) this.addManaged(block, type, 'after');
    for (const { block, type } of managed) this.addManaged(block, type, 'before');
    for (const block of blocks) this.addListed(block);
    const isPending = ({ block, type }: (typeof typed)[number]): number => Number(!idOf(block.after, type));
    for (const { block, type } of lookups.sort((a, b) => isPending(a) - isPending(b))) this.addLookup(block, type);
    // The code has a placeholder for an id that a lookup gives. That is no second principal.
    const lookedUp = new Set<string | undefined>(lookups.map(({ block }) => block.address));
    for (const { orgId, key, id } of labelled)
      if (!lookedUp.has(addressBehind(id))) this.identity(principalKind(key), id, orgId, principalName(key));
    this.separateLabels();
    for (const { block } of managed) this.noteEvents(block);
  }

  known(): KnownPrincipal[] {
    return [...this.byId.values()].flatMap((identity) =>
      [...identity.orgIds].map((orgId) => ({ orgId, key: keyOf(identity), id: identity.id })),
    );
  }

  /** The block with labels for names, and with its id. */
  relabel(block: PlannedBlock): PlannedBlock {
    const type = PRINCIPAL_TYPES.get(block.type);
    const lists = EMAIL_LISTS.get(block.type) ?? [];
    if (!type && lists.length === 0) return block;
    return mapSides(block, (values, side) => {
      const identity = this.ofBlocks.get(block)?.[side];
      const relabelled = { ...values };
      if (type && identity)
        Object.assign(relabelled, {
          id: identity.id,
          [type.idAttribute]: identity.id,
          [type.nameAttribute]: identity.label,
        });
      for (const list of lists) relabelled[list] = texts(values[list])?.map((email) => this.labelOfUser(email, side));
      return relabelled;
    });
  }

  private labelOfUser(email: string, side: Side): string {
    const key = nameKey('user', 0, email);
    return (this.byName[side].get(key) ?? this.byName[side === 'after' ? 'before' : 'after'].get(key))?.label ?? email;
  }

  private identity(kind: PrincipalKind, id: string, orgId: number, name: string): Identity {
    const create = (): Identity => ({ kind, id, name, label: name, orgIds: new Set() });
    const identity = getOrAdd(this.byId, `${idRangeOfKind(kind)} ${id}`, create);
    identity.orgIds.add(orgId);
    return identity;
  }

  private addManaged(block: PlannedBlock, type: PrincipalType, side: Side): void {
    const values = block[side];
    if (!values) return;
    const isKept = side === 'before' || !does(block, 'create');
    const id =
      idOf(values, type) ??
      (isKept ? idOf(block.before, type) : undefined) ??
      unknownValue(`${block.address}.${type.idAttribute}`);
    const orgId = this.organizations.of(block, values);
    const name = nameOf(block, values, type);
    const identity = this.identity(type.kind, id, orgId, name);
    this.byName[side].set(nameKey(type.kind, orgId, name), identity);
    getOrAdd(this.ofBlocks, block, () => ({}))[side] = identity;
  }

  private addListed(block: PlannedBlock): void {
    const [kind, list = '', attribute = ''] = LISTS_OF_ALL.get(block.type) ?? [];
    if (!kind || !block.after) return;
    const orgId = this.organizations.of(block, block.after);
    for (const entry of (items(block.after[list]) ?? []).map(fields)) {
      const id = plainId(text(entry.id));
      const name = text(entry[attribute]);
      if (id !== undefined && name !== undefined) this.found(kind, id, orgId, name);
    }
  }

  private addLookup(block: PlannedBlock, type: PrincipalType): void {
    const values = block.after;
    if (!values) return;
    const orgId = this.organizations.of(block, values);
    const name = nameOf(block, values, type);
    const key = nameKey(type.kind, orgId, name);
    // A lookup that waits for the apply finds whoever has the name by then.
    const id =
      idOf(values, type) ??
      (this.byName.after.get(key) ?? this.byName.before.get(key))?.id ??
      unknownValue(`${block.address}.${type.idAttribute}`);
    this.ofBlocks.set(block, { after: this.found(type.kind, id, orgId, name) });
  }

  private found(kind: PrincipalKind, id: string, orgId: number, name: string): Identity {
    const identity = this.identity(kind, id, orgId, name);
    getOrAdd(this.byName.before, nameKey(kind, orgId, name), () => identity);
    return identity;
  }

  private separateLabels(): void {
    const taken = new Set<string>();
    for (const identity of this.byId.values()) {
      const { kind, id, name, orgIds } = identity;
      const keys = (): string[] => [...orgIds].map((orgId) => nameKey(kind, orgId, identity.label));
      // A principal without a name is called by its id, so no other may have that for a name.
      const isTaken = (): boolean =>
        keys().some((key) => taken.has(key)) || (/^#\d+$/.test(identity.label) && name !== `#${id}`);
      for (let attempt = 1; isTaken(); attempt++)
        identity.label = `${name} (${hasUnknown(id) ? 'former' : `#${id}`}${attempt > 1 ? ` ${attempt}` : ''})`;
      for (const key of keys()) taken.add(key);
    }
  }

  private noteEvents(block: PlannedBlock): void {
    const { address, before = {}, after = {} } = block;
    const { before: was, after: is } = this.ofBlocks.get(block) ?? {};
    if (was && does(block, 'delete')) {
      const orgId = was.kind === 'user' ? undefined : this.organizations.of(block, before);
      this.events.push({ kind: 'deletion', address, orgId, of: { principal: keyOf(was) } });
    }
    if (!is || does(block, 'no-op')) return;
    const principal = keyOf(is);
    if (is.kind === 'user') {
      const attributes = SIGN_IN.filter(
        (each) => text(after[each]) !== undefined && !isSame(before[each], after[each]),
      );
      if (does(block, 'create')) this.events.push({ kind: 'new user', address, principal });
      else if (attributes.length > 0)
        this.events.push({ kind: 'sign-in', address, principal, attributes, formerName: text(before.email) });
      return;
    }
    const namesake = this.byName.before.get(nameKey(is.kind, this.organizations.of(block, after), is.name));
    if (namesake && namesake !== is && namesake !== was)
      this.notes.push(
        `${address} takes the name of ${describePrincipal(keyOf(namesake))}. Other code that looks the name up will give its grants to this one.`,
      );
  }
}

function keyOf({ kind, label }: Identity): PrincipalKey {
  return `${kind}:${label}`;
}

/** Users span organizations. */
function nameKey(kind: PrincipalKind, orgId: number, name: string): string {
  return `${kind} ${kind === 'user' ? '' : orgId} ${name}`;
}

function idOf(values: Values | undefined, { idAttribute }: PrincipalType): string | undefined {
  const id = plainId(text(values?.[idAttribute]) ?? text(values?.id));
  // A lookup of a user has -1 for an id that was not given.
  return id === '-1' ? undefined : id;
}

function nameOf({ address }: PlannedBlock, values: Values, { kind, nameAttribute }: PrincipalType): string {
  const names = [values[nameAttribute], kind === 'user' ? values.login : undefined].flatMap((name) => text(name) ?? []);
  return names.find((name) => !hasUnknown(name)) ?? names[0] ?? unknownValue(address);
}
