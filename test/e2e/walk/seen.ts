import type { StandInGrafana } from 'cdktf-grafana-rbac/testing';
import { CONTACT_POINTS, POLICY_TREES } from './code';

/** A server's state, with each team and account as `team#ID`, so that a rename changes nothing but its name. */
export interface Seen {
  principals: Record<string, any>;
  /** By `ORG/KIND:NAME`, and then by holder. An account's NAME is its id. An empty list is left out. */
  lists: Record<string, Record<string, string>>;
  /** By `ORG/UID`. */
  parents: Record<string, string | null>;
  /** By `ORG/NAME`, for custom roles. */
  permissions: Record<string, string[]>;
  basicRoles: Record<string, string[]>;
}

/** The deployer gets a grant on each folder that it makes. */
export const isDeployer = (name: string) => /stand-in-deployer$|admin@localhost$/.test(name);

export function see(server: StandInGrafana, orgs: number[]): Seen {
  const seen: Seen = { principals: {}, lists: {}, parents: {}, permissions: {}, basicRoles: {} };
  for (const org of orgs) {
    const state = server.state(org);
    const emails = (users: string[] = []) => users.filter((each) => !isDeployer(each)).map((each) => each.slice(5));
    for (const { id, name, members, admins, synced, externalGroups: groups } of state.teams) {
      const people = { members: emails(members), admins: emails(admins), synced: emails(synced) };
      seen.principals[`team#${id}`] = { org, kind: 'team', name, ...people, groups };
    }
    for (const { id, name, role, disabled } of state.serviceAccounts.filter((each) => !isDeployer(each.name))) {
      seen.principals[`service-account#${id}`] = { org, kind: 'service-account', name, role, disabled };
    }
    const note = (list: string, entries: [string, string][]) => {
      const byId = entries.map(([holder, level]) => [idOf(seen, org, holder) ?? holder, level]);
      if (byId.length > 0) seen.lists[`${org}/${list}`] = Object.fromEntries(byId);
    };
    for (const [role, holders] of Object.entries(state.holders)) {
      note(
        `role:${role}`,
        holders.map((holder) => [holder, 'holds']),
      );
    }
    for (const { uid, grants } of state.dataSources) note(`data-source:${uid}`, Object.entries(grants));
    for (const { uid, grants, parent } of state.folders) {
      note(`folder:${uid}`, Object.entries(grants));
      seen.parents[`${org}/${uid}`] = parent ?? null;
    }
    const noteGrants = (list: string, resource: object) =>
      note(
        list,
        Object.entries(server.grantsOn({ ...resource, orgId: org } as any)).filter(([holder]) => !isDeployer(holder)),
      );
    for (const dashboard of state.dashboards) noteGrants(`dashboard:${dashboard}`, { dashboard });
    for (const { id, name } of state.serviceAccounts) noteGrants(`service-account:${id}`, { serviceAccount: name });
    for (const contactPoint of CONTACT_POINTS) noteGrants(`contact-point:${contactPoint}`, { contactPoint });
    for (const policyTree of POLICY_TREES) noteGrants(`policy-tree:${policyTree}`, { policyTree });
    for (const { name, permissions } of state.roles) seen.permissions[`${org}/${name}`] = permissions;
    for (const [name, { permissions }] of Object.entries(state.basicRoles)) seen.basicRoles[name] = permissions;
  }
  return seen;
}

/** From `team:NAME` to `team#ID`. */
export function idOf({ principals }: Seen, org: number, holder: string): string | undefined {
  return Object.keys(principals).find((id) => principals[id].org === org && nameOf(principals[id]) === holder);
}

export const nameOf = ({ kind, name }: { kind: string; name: string }) => `${kind}:${name}`;
