import { FEATURES } from '../../catalog/features';
import type { EditableBasicRole } from '../../catalog/names';
import type { Permission } from '../../catalog/permission';
import { ALL_RESOURCE_KINDS, RESOURCE_KINDS } from '../../catalog/resource-kinds';
import { Version } from '../../catalog/version';
import type { EditRecord } from '../../model/edit-record';
import { emptyModel, type AccessModel, type Role } from '../../model/model';
import { sortedBy } from '../../support/collections';
import { InputError } from '../../support/errors';
import { listOf } from '../../support/words';
import type { Client } from './http/client';
import { unlessRefused } from './http/refusals';
import { LICENSED_FEATURES, type LicensedFeature } from './licence';
import { readOrganization, type LiveOrganization } from './organization';
import { lacking, requireReadAccess, TO_SEE_GRAFANA_ADMINS, toSeeEverything } from './own-permissions';
import { readGrafanaAdmins } from './principals';
import { REQUIRED_KINDS } from './resources';
import { isCustom, listRoles, modelRole, readRoles } from './roles';
import { readServer, type Server } from './server';
import { readServerCatalog, type ServerCatalog } from './server-catalog';
import { readWaysIn } from './sign-in';

export interface LiveEstate {
  readonly model: AccessModel;
  /** By organization. */
  readonly facts: ReadonlyMap<number, Omit<LiveOrganization, 'organization'>>;
  /** What our own deploys did to the basic roles. */
  readonly editRecords: Map<EditableBasicRole, EditRecord>;
  /** What the server does not show for want of a licence. Whatever was made under an earlier one may be in force. */
  readonly unlicensed: ReadonlySet<LicensedFeature>;
}

export interface LiveOptions {
  /** By default, only the organization of the credentials. */
  readonly orgIds?: readonly number[];
  /** The uids of the folders whose creators are wanted. */
  readonly creatorsOf?: ReadonlySet<string>;
  /** The uids of the dashboards whose grants are wanted, in each organization. */
  readonly dashboards?: ReadonlySet<string>;
  /** The grants of every dashboard are wanted. */
  readonly allDashboards?: boolean;
  /** Tokens, public dashboards and who has been idle are wanted. */
  readonly isAudit?: boolean;
}

const UNREAD: Readonly<Record<LicensedFeature, string>> = {
  'role API': 'no role or holder is read, and the basic roles are taken from the built-in catalog',
  'team sync': 'the groups of teams are not read',
  'data source grants': 'any that it has from before are not read',
};
const HIDDEN_USERS_UNSEEN =
  'Users in the setting hidden_users are not read, nor which teams they are in: Grafana lists them only for a Grafana Admin.';
const K6_UNSEEN = 'Grafana lists the folders of the k6 plugin only for a service account, so some may be missing.';

/** Everything about access that a Grafana holds, or an error. What it leaves out is in the model's `unseen`. */
export async function readLive(client: Client, options: LiveOptions = {}): Promise<LiveEstate> {
  const server = await readServer(client);
  const { url, version, edition, licence } = server;
  refuseUnlistedHolders(server);
  const [firstId = server.orgId, ...otherIds] = new Set(options.orgIds);
  refuseForeignOrganizations(server, [firstId, ...otherIds]);
  const first = client.inOrganization(firstId);
  const heldIn = new Map<number, Permission[]>();
  for (const id of [firstId, ...otherIds])
    heldIn.set(id, await requireReadAccess(client, server, id, toSeeEverything(licence)));

  const maySeeAdmins =
    server.auth === 'basic' && lacking(heldIn.get(firstId) ?? [], TO_SEE_GRAFANA_ADMINS).length === 0;
  const grafanaAdmins = maySeeAdmins
    ? await unlessRefused(['forbidden', 'not found'], readGrafanaAdmins(first))
    : undefined;
  const customRoles = new Map<string, Role>();
  let catalog: ServerCatalog | undefined;
  const read = async (id: number, held: Permission[]): Promise<LiveOrganization> => {
    const scoped = client.inOrganization(id);
    const roles = licence.has('role API') ? await listRoles(scoped) : [];
    if (licence.has('role API')) catalog ??= await readServerCatalog(scoped, roles);
    const unread = roles.filter((role) => isCustom(role) && !customRoles.has(role.uid));
    for (const role of await readRoles(scoped, unread)) customRoles.set(role.uid, modelRole(role, id));
    const dashboards = { uids: options.dashboards, all: options.allDashboards };
    return readOrganization(scoped, {
      id,
      server,
      held,
      roles,
      grafanaAdmins,
      dashboards,
      creatorsOf: options.creatorsOf,
      isAudit: options.isAudit,
    });
  };
  const facts = new Map<number, LiveOrganization>();
  for (const [id, held] of heldIn) facts.set(id, await read(id, held));

  const { signIns, anonymous, unseen } = await readWaysIn(first, server, [...heldIn.keys()], heldIn.get(firstId) ?? []);

  const organizations = [...facts.values()];
  const isShown = (feature: LicensedFeature): boolean =>
    licence.has(feature) && organizations.every(({ refused }) => !refused.has(feature));
  const unlicensed = new Set(LICENSED_FEATURES.filter((feature) => !isShown(feature)));
  const hidesGrants = edition !== 'oss' && unlicensed.has('data source grants');
  const model = emptyModel({
    name: url,
    url,
    source: 'live',
    listedKinds: [
      ...REQUIRED_KINDS.filter((kind) => !(hidesGrants && RESOURCE_KINDS[kind].needsLicence)),
      ...ALL_RESOURCE_KINDS.filter((kind) => organizations.every(({ furtherKinds }) => furtherKinds.includes(kind))),
    ],
    signIns,
    target: {
      version,
      edition,
      anonymous,
      ...(catalog && { pulled: true, actions: catalog.actions, roles: catalog.roles }),
    },
    defaultOrgId: server.orgId,
    roles: sortedBy(customRoles.values(), ({ orgId, name }) => `${orgId ?? ''} ${name}`),
    organizations: organizations.map(({ organization }) => organization).sort((a, b) => a.id - b.id),
    unseen: [
      ...new Set(organizations.flatMap(({ unseen }) => unseen)),
      ...unseenOf(server, grafanaAdmins !== undefined, unlicensed),
      ...(organizations.some(({ hidesFolders }) => hidesFolders) ? [K6_UNSEEN] : []),
      ...unseen,
    ],
  });
  return { model, editRecords: catalog?.editRecords ?? new Map<EditableBasicRole, EditRecord>(), facts, unlicensed };
}

function refuseUnlistedHolders({ url, version, licence }: Server): void {
  if (!licence.has('role API') || Version.parse(version).has('role assignment API')) return;
  throw new InputError(
    `${url}: Grafana ${version} cannot list the holders of a role. Upgrade it to ${FEATURES['role assignment API']} or later.`,
  );
}

function refuseForeignOrganizations({ url, auth, orgId }: Server, orgIds: readonly number[]): void {
  const foreign = orgIds.filter((id) => id !== orgId);
  if (auth === 'basic' || foreign.length === 0) return;
  throw new InputError(
    `${url}: the credentials belong to organization ${orgId}, so they cannot read organization ` +
      `${listOf(foreign.map(String))}. Put user:password of a member of each in GRAFANA_AUTH.`,
  );
}

function unseenOf(
  { version, isOpenSourceBuild, isGrafanaAdmin, login }: Server,
  seesAdmins: boolean,
  unlicensed: ReadonlySet<LicensedFeature>,
): string[] {
  return [
    seesAdmins || version === 'cloud'
      ? []
      : 'Who is a Grafana Admin is not read: that takes the user and password of one.',
    login ? [] : 'Grafana does not tell who the credentials are, so nothing is taken for theirs.',
    isGrafanaAdmin ? [] : HIDDEN_USERS_UNSEEN,
    isOpenSourceBuild
      ? 'Open-source Grafana does not show its basic roles, so they are taken from the built-in catalog.'
      : [...unlicensed].map((feature) => `The server's licence or host gives it no ${feature}, so ${UNREAD[feature]}.`),
    unlicensed.has('role API') ? [] : 'Roles that group sync maps to users are not read.',
  ].flat();
}
