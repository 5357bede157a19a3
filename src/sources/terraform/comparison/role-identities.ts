import { isReservedRoleName, RESERVED_UID_PREFIXES } from '../../../catalog/names';
import type { ComparisonEvent } from '../../../model/comparison';
import type { Role } from '../../../model/model';
import { getOrAdd, groupBy } from '../../../support/collections';
import { hasUnknown, unknownValue } from '../../../support/unknown';
import { text, type Values } from '../syntax/block';
import type { OrganizationIds } from './normalize';
import { does, isReplaced, mapSides, type PlannedBlock, type Side } from './planned-block';

export type StatedRole = Pick<Role, 'name' | 'uid' | 'orgId' | 'permissions'>;

interface Identity {
  readonly uid: string;
  readonly name: string;
  /** Absent for a global role. */
  readonly orgId?: number;
  /** The sides on which a block says what it holds. */
  readonly readOn: Set<Side>;
  label: string;
}

/** Tells custom roles apart by uid, over both sides at once, and gives each one label. */
export class RoleIdentities {
  readonly events: ComparisonEvent[] = [];
  private readonly byUid = new Map<string, Identity>();
  private readonly lookedUp = new Map<string, Identity>();
  private readonly ofBlocks = new Map<PlannedBlock, Partial<Record<Side, Identity>>>();
  private readonly imported: Identity[] = [];

  constructor(
    blocks: readonly PlannedBlock[],
    stated: readonly StatedRole[],
    private readonly organizations: OrganizationIds,
  ) {
    const roles = blocks.filter(({ type, unreadable }) => type === 'grafana_role' && !unreadable);
    const managed = roles.filter(({ isData }) => !isData);
    // The first to have a name keeps it as its label, so what remains after the deploy goes first.
    for (const block of managed) this.addManaged(block, 'after');
    const remaining = new Map([...this.byUid.values()].map((identity) => [identity.name, identity]));
    for (const block of managed) this.addManaged(block, 'before');
    for (const block of roles) if (block.isData) this.addLookup(block, remaining);
    for (const { name, uid, orgId } of stated)
      if (uid !== undefined && isCustom(name, uid)) this.identity(uid, name, orgId);
    this.separateLabels();

    for (const block of managed) {
      const { before, after } = this.ofBlocks.get(block) ?? {};
      if (after && !block.before && block.imported) this.imported.push(after);
      if (!before || !does(block, 'delete')) continue;
      const of = { role: before.label };
      const isBack = before.readOn.has('after') || (isReplaced(block) && before === after);
      this.events.push({ kind: 'deletion', address: block.address, orgId: before.orgId, of, isMadeAgain: isBack });
    }
  }

  relabel(block: PlannedBlock): PlannedBlock {
    const identities = this.ofBlocks.get(block);
    if (!identities) return block;
    return mapSides(block, (values, side) => {
      const identity = identities[side];
      return identity ? { ...values, uid: identity.uid, name: identity.label } : values;
    });
  }

  /** The roles of one side that no block describes. A statement never takes the place of a block. */
  undescribed(stated: readonly StatedRole[], side: Side): StatedRole[] {
    const described = stated.flatMap(({ name, uid, orgId, permissions }) => {
      const identity = uid === undefined ? this.lookedUp.get(name) : this.byUid.get(uid);
      return identity ? [{ identity, orgId, permissions }] : [];
    });
    const mentioned = new Set(described.map(({ identity }) => identity));
    const unstated = this.imported.filter((identity) => !mentioned.has(identity));
    return [...described, ...unstated.map((identity) => ({ identity, orgId: identity.orgId, permissions: undefined }))]
      .filter(({ identity }) => !identity.readOn.has(side))
      .map(({ identity: { label, uid }, orgId, permissions }) => ({ name: label, uid, orgId, permissions }));
  }

  private identity(uid: string, name: string, orgId: number | undefined): Identity {
    return getOrAdd(this.byUid, uid, () => ({ uid, name, label: name, orgId, readOn: new Set<Side>() }));
  }

  private ofBlock(block: PlannedBlock, values: Values, uid: string): Identity | undefined {
    const name = text(values.name) ?? unknownValue(block.address);
    if (!isCustom(block.isData ? name : '', uid)) return undefined;
    return this.identity(uid, name, values.global === true ? undefined : this.organizations.of(block, values));
  }

  private addManaged(block: PlannedBlock, side: Side): void {
    const values = block[side];
    if (!values) return;
    const isKept = side === 'before' || !does(block, 'create');
    const uid =
      text(values.uid) ?? (isKept ? text(block.before?.uid) : undefined) ?? unknownValue(`${block.address}.uid`);
    const identity = this.ofBlock(block, values, uid);
    identity?.readOn.add(side);
    if (does(block, 'forget') && side === 'before') identity?.readOn.add('after');
    getOrAdd(this.ofBlocks, block, () => ({}))[side] = identity;
  }

  private addLookup(block: PlannedBlock, remaining: ReadonlyMap<string, Identity>): void {
    const { after: values = {}, address } = block;
    const name = text(values.name) ?? '';
    // A lookup that waits for the apply finds whichever role has the name by then.
    const identity = this.ofBlock(
      block,
      values,
      text(values.uid) ?? remaining.get(name)?.uid ?? unknownValue(`${address}.uid`),
    );
    if (!identity) return;
    getOrAdd(this.lookedUp, name, () => identity);
    if (Array.isArray(values.permissions) && identity.readOn.size === 0) identity.readOn.add('before').add('after');
    this.ofBlocks.set(block, { after: identity });
  }

  private separateLabels(): void {
    for (const namesakes of groupBy(this.byUid.values(), ({ name }) => name).values()) {
      namesakes.forEach((identity, index) => {
        const { name, uid, orgId } = identity;
        const clashes = namesakes.slice(0, index).some((other) => (other.orgId ?? orgId) === (orgId ?? other.orgId));
        // Grafana's own roles, and those known only by a uid, go by such names.
        const isTaken = isReservedRoleName(name) || name.startsWith('with uid ');
        if (clashes || isTaken) identity.label = `${name} (${hasUnknown(uid) ? `former ${index}` : uid})`;
      });
    }
  }
}

/** Grafana's own roles are known by their names, which it keeps to itself. */
function isCustom(name: string, uid: string): boolean {
  return !isReservedRoleName(name) && !RESERVED_UID_PREFIXES.some((prefix) => uid.startsWith(prefix));
}
