import { RESERVED_UID_PREFIXES } from '../../catalog/names';
import { ensureOrganization, type AccessModel, type HolderList, type Role } from '../../model/model';
import type { PrincipalKey } from '../../model/principal';
import { getOrAdd, groupBy, sortedUnique } from '../../support/collections';
import { quote } from '../../support/words';
import { DEFAULT_ORG_ID, type Assignment, type Instruction, type RoleReference } from './instructions';
import { problemAt, type Notes } from './notes';
import { describeReference, type RoleTimeline, type RoleHistory } from './role-history';

/** A role of the files, or by name a role of Grafana's, or a custom role that only the server has. */
type AssignedRole = RoleTimeline | string | Role;

/** Replays the assignments to teams, once every role's history is known. */
export class Assignments {
  private readonly holdings = new Map<AssignedRole, Map<string, Assignment>>();
  private readonly foreignRoles = new Map<string, Role>();

  constructor(
    private readonly history: RoleHistory,
    private readonly notes: Notes,
  ) {}

  apply(instruction: Exclude<Instruction, { kind: 'define' | 'delete' }>, time: number): void {
    const held = this.resolve(instruction.role, time, 'orgId' in instruction ? instruction.orgId : DEFAULT_ORG_ID);
    if (held === undefined) return;
    const teams = getOrAdd(this.holdings, held, () => new Map());
    if (instruction.kind === 'revoke-all') return teams.clear();

    const { role, team, orgId } = instruction;
    const key = `${orgId} ${team}`;
    if (instruction.kind === 'revoke') {
      if (teams.delete(key)) return;
      const message = `This takes ${describeReference(role)} from team ${quote(team)}, so the code does not assign it.`;
      return this.notes.leaveOut(role.place, `${message} Nor does it revoke a role that it does not own.`);
    }
    const roleOrgId = typeof held === 'string' ? undefined : held.orgId;
    if ((roleOrgId ?? orgId) !== orgId) {
      throw problemAt(
        role.place,
        `${describeReference(role)} is a role of organization ${roleOrgId}, and team ${quote(team)} is in ${orgId}. Correct "orgId", or make the role global.`,
      );
    }
    teams.set(key, instruction);
  }

  /** Adds the holder lists, the teams that they name, and the roles that only the server has. */
  addTo(model: AccessModel): void {
    const lists: { orgId: number; list: HolderList }[] = [];
    for (const [held, teams] of this.holdings) {
      const assignments = [...teams.values()];
      if (assignments.length === 0 || this.noteIfDeleted(held, assignments)) continue;
      if (typeof held !== 'string' && !('definitions' in held)) model.roles.push(held);
      const role = typeof held === 'string' ? { role: held } : { role: held.name, roleUid: held.uid };
      for (const [orgId, same] of groupBy(assignments, (assignment) => assignment.orgId)) {
        const holders = sortedUnique(same.map(({ team }): PrincipalKey => `team:${team}`));
        lists.push({ orgId, list: { ...role, holders, exclusive: false, place: same[0].role.place } });
      }
    }
    for (const [orgId, same] of groupBy(lists, (entry) => entry.orgId)) {
      const organization = ensureOrganization(model, orgId);
      organization.holderLists = same.map(({ list }) => list);
      const places = new Map(same.flatMap(({ list }) => list.holders.map((key) => [key, list.place] as const)));
      organization.principals = [...places].map(([key, place]) => ({ key, place }));
    }
  }

  private resolve(reference: RoleReference, time: number, teamOrgId: number): AssignedRole | undefined {
    const known = this.history.builtInName(reference) ?? this.history.find(reference, time, teamOrgId);
    if (known) return known;
    const { name, uid = '', global, place } = reference;
    if (name === undefined && RESERVED_UID_PREFIXES.some((prefix) => uid.startsWith(prefix))) {
      this.notes.leaveOut(place, `The catalog has no role with the uid ${quote(uid)}. Write the role's "name".`);
      return undefined;
    }
    if (name === undefined) {
      this.notes.advise(place, `No file names the role with uid ${quote(uid)}, so the code calls it by its uid.`);
    }
    const orgId = global ? undefined : (reference.orgId ?? teamOrgId);
    const role = { name: name ?? uid, uid: reference.uid, orgId, place };
    return getOrAdd(this.foreignRoles, `${orgId} ${role.name}`, () => role);
  }

  private noteIfDeleted(held: AssignedRole, assignments: readonly Assignment[]): boolean {
    const deletion = typeof held !== 'string' && 'end' in held ? held.end?.deletion : undefined;
    if (!deletion) return false;
    const caveat = deletion.force ? '' : ' Without "force: true", Grafana does not delete a role that is assigned.';
    for (const { role, team } of assignments) {
      const message = `Team ${quote(team)} does not get ${describeReference(role)}, which ${deletion.role.place} deletes.`;
      this.notes.leaveOut(role.place, message + caveat);
    }
    return true;
  }
}
