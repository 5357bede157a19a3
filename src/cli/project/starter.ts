import { randomUUID } from 'node:crypto';
import { overview } from '../../access/audit/overview';
import { OrgAccess } from '../../access/engine/org-access';
import { editingRedirects } from '../../access/risk/built-in';
import { alertingPermissions } from '../../catalog/alerting';
import { Catalog, type Edition } from '../../catalog/catalog';
import { confiningRemovals } from '../../catalog/confinement';
import { contactPointUid } from '../../catalog/contact-point';
import { FEATURES } from '../../catalog/features';
import { notificationPermissions } from '../../catalog/notification-access';
import { normalizePermissions } from '../../catalog/permission';
import { emptyModel, ensureOrganization, type AccessModel } from '../../model/model';
import { LEGACY_PROVIDER, NEWEST_TESTED_PROVIDER } from '../../model/provider-release';
import { toJson } from '../../render/json';
import { overviewText } from '../../render/overview';
import { InputError } from '../../support/errors';
import { readOwnFile } from '../own-package';

const template = (name: string): string => readOwnFile(`templates/project/${name}`);

/** The files of a new project, by their paths in it, apart from its dependencies and its workflow. */
export function starterFiles(grafana: string, edition: Edition): Map<string, string> {
  const catalog = Catalog.of({ version: grafana, edition });
  const { version } = catalog;
  if (!version.has('permission lists set in one request')) {
    throw new InputError(
      `The project has a private folder, which the provider cannot deploy to Grafana ${version.label}. ` +
        `Upgrade to ${FEATURES['permission lists set in one request']} or later, or write the app by hand, without "private".`,
    );
  }
  const provider = version.has('team uids') ? NEWEST_TESTED_PROVIDER : LEGACY_PROVIDER;
  // A version that parses has no character that could end the string.
  const props = `version: '${grafana}', ${edition === 'oss' ? "edition: 'oss', " : ''}providerVersion: '${provider}'`;
  const cdktf = { language: 'typescript', app: 'npx tsx main.ts', projectId: randomUUID(), sendCrashReports: 'false' };
  return new Map([
    ['main.ts', starterApp(catalog).replace(/version: '.*?'/, props)],
    ['access.test.ts', template('access.test.ts')],
    ['access.snapshot.txt', starterSnapshot(catalog)],
    ['cdktf.json', toJson(cdktf)],
    ['tsconfig.json', template('tsconfig.json')],
    // npm leaves a file named .gitignore out of a package.
    ['.gitignore', template('gitignore')],
  ]);
}

const ACCEPT_REDIRECTING = `alerting.notificationRole?.acknowledge({
  rule: 'redirect-notifications',
  holder: payments,
  reason: 'On this Grafana, whoever edits a contact point can change its address.',
});
`;

/** Whether a team can have alerting of its own. */
function hasAlerting({ version, target }: Catalog): boolean {
  return target.edition !== 'oss' && version.has('contact point permissions by default');
}

/** The template, less what this Grafana cannot do. */
function starterApp(catalog: Catalog): string {
  const app = template('main.ts');
  if (!hasAlerting(catalog))
    return app
      .replace(/import \{\n[^}]*\}/, 'import { Folder, GrafanaInstance, Team }')
      .replace(/\/\/ The team's own alerting.*(?=app\.synth)/s, '');
  const withTrees = catalog.version.has('policy tree permissions') ? app : app.replace(/^.*PolicyTree.*\n/gm, '');
  return editingRedirects(catalog)
    ? withTrees.replace(/^alerting\.teamRole.*\n/m, `$&${ACCEPT_REDIRECTING}`)
    : withTrees;
}

/** What `accessSnapshot` gives for main.ts, which cannot run before the project is installed. A test holds them equal. */
function starterSnapshot(catalog: Catalog): string {
  const model = emptyModel({ name: 'organization 1', source: 'code', target: catalog.target });
  const { principals, resources } = ensureOrganization(model, 1);
  principals.push({ key: 'team:payments', owned: true });
  resources.push({
    kind: 'folder',
    uid: 'cards',
    title: 'Cards',
    parent: null,
    owned: true,
    exclusive: true,
    grants: [{ holder: 'team:payments', level: 'View' }],
  });
  if (hasAlerting(catalog)) addAlerting(model, catalog);
  return overviewText([overview(new OrgAccess(model, 1))]);
}

function addAlerting(model: AccessModel, catalog: Catalog): void {
  const pager = { kind: 'contact point', uid: contactPointUid('payments-pager') } as const;
  const uses = { folders: ['cards'], dataSources: ['mimir'], contactPoints: ['payments-pager'] };
  const roles = {
    team: alertingPermissions({ ...uses, access: 'edit', silence: true, ruleForm: true }, catalog),
    notifications: notificationPermissions('edit', [pager], catalog),
  };
  for (const [suffix, permissions] of Object.entries(roles)) {
    const name = `custom:team-alerting:cards:${suffix}`;
    model.roles.push({ name, orgId: 1, permissions: normalizePermissions(permissions), owned: true });
    ensureOrganization(model, 1).holderLists.push({ role: name, holders: ['team:payments'], exclusive: true });
  }
  for (const role of ['Editor', 'Viewer'] as const)
    model.basicRoleEdits.push({ role, add: [], remove: [...confiningRemovals(catalog, role, 'all')] });
}
