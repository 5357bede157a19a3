import { randomUUID } from 'node:crypto';
import { overview } from '../../access/audit/overview';
import { OrgAccess } from '../../access/engine/org-access';
import { FEATURES } from '../../catalog/features';
import { Version } from '../../catalog/version';
import { emptyModel, ensureOrganization } from '../../model/model';
import { LEGACY_PROVIDER, NEWEST_TESTED_PROVIDER } from '../../model/provider-release';
import { toJson } from '../../render/json';
import { overviewText } from '../../render/overview';
import { InputError } from '../../support/errors';
import { readOwnFile } from '../own-package';

const template = (name: string): string => readOwnFile(`templates/project/${name}`);

/** The files of a new project, by their paths in it, apart from its dependencies and its workflow. */
export function starterFiles(grafana: string): Map<string, string> {
  const version = Version.parse(grafana);
  if (!version.has('permission lists set in one request')) {
    throw new InputError(
      `The project has a private folder, which the provider cannot deploy to Grafana ${version.label}. ` +
        `Upgrade to ${FEATURES['permission lists set in one request']} or later, or write the app by hand, without "private".`,
    );
  }
  const provider = version.has('team uids') ? NEWEST_TESTED_PROVIDER : LEGACY_PROVIDER;
  // A version that parses has no character that could end the string.
  const props = `version: '${grafana}', providerVersion: '${provider}'`;
  const cdktf = { language: 'typescript', app: 'npx tsx main.ts', projectId: randomUUID(), sendCrashReports: 'false' };
  return new Map([
    ['main.ts', template('main.ts').replace(/version: '.*?'/, props)],
    ['access.test.ts', template('access.test.ts')],
    ['access.snapshot.txt', starterSnapshot(grafana)],
    ['cdktf.json', toJson(cdktf)],
    ['tsconfig.json', template('tsconfig.json')],
    // npm leaves a file named .gitignore out of a package.
    ['.gitignore', template('gitignore')],
  ]);
}

/** What `accessSnapshot` gives for main.ts, which cannot run before the project is installed. A test holds them equal. */
function starterSnapshot(version: string): string {
  const model = emptyModel({ name: 'organization 1', source: 'code', target: { version, edition: 'enterprise' } });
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
  return overviewText([overview(new OrgAccess(model, 1))]);
}
