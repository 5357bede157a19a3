import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { OrgAccess } from '../../src/access/engine/org-access';
import { ACTION_RULES } from '../../src/access/risk/action-rules';
import { BUILT_IN_RULES } from '../../src/access/risk/built-in';
import { Catalog } from '../../src/catalog/catalog';
import { kindOf } from '../../src/catalog/scope';
import { emptyModel } from '../../src/model/model';
import { HARMLESS_ACTIONS } from './harmless-actions';

// Whatever is not plainly a read counts as a write, so that a new verb cannot slip through.
const READS = /[.:](read|get|list|get_permissions)$/;
const VERSIONS = ['9.0', '9.5', '10.4', '11.0', '11.6', '12.0', '12.2', '12.3', '12.4', '13.0', '13.3', 'cloud'];
const catalogOf = (version: string) => Catalog.of({ version, edition: 'enterprise' });
const harmless = Object.values(HARMLESS_ACTIONS).flat();

function findings(catalog: Catalog, action: string, scope: string): string[] {
  const access = new OrgAccess(emptyModel({ name: 'a', source: 'code', target: catalog.target }), 1);
  const holder = 'team:a' as const;
  const grant = { principal: holder, holder, action, scope, can: () => true, catalog, access, inBasicRole: false };
  return BUILT_IN_RULES.filter((rule) => rule.matches(grant)).map(({ severity, id }) => `${severity} ${id}`);
}

test.each(VERSIONS)('on %s, every action that writes is judged by a rule or listed as harmless', (version) => {
  const catalog = catalogOf(version);
  const unjudged = catalog.actions().filter(({ action, scopes: [prefix] }) => {
    const found = findings(catalog, action, prefix ? `${kindOf(prefix)}:*` : '');
    return !READS.test(action) && !harmless.includes(action) && found.every((each) => each.startsWith('low'));
  });
  expect(unjudged.map(({ action }) => action)).toEqual([]);
});

test('the lists name only actions that exist, and none twice', () => {
  const catalogs = VERSIONS.map(catalogOf);
  const listed = [...harmless, ...ACTION_RULES.flatMap(({ actions = [], onAll = [] }) => [...actions, ...onAll])];
  expect(listed.filter((action) => !catalogs.some((catalog) => catalog.action(action)))).toEqual([]);
  expect(listed.filter((action, index) => listed.indexOf(action) !== index)).toEqual([]);
});

test('the manual lists every rule with its severity', () => {
  const manual = readFileSync('docs/risk-rules.md', 'utf8').replace(/ +/g, ' ');
  const absent = BUILT_IN_RULES.filter(({ id, severity }) => !manual.includes(`| \`${id}\` | ${severity} |`));
  expect(absent.map(({ id }) => id)).toEqual([]);
});

const TREES = 'notifications.alerting.grafana.app/routingtrees';

test.each([
  [`${TREES}:update`, `${TREES}:*`, ['medium reroute-alerts']],
  [`${TREES}:update`, `${TREES}:uid:user-defined`, ['medium reroute-alerts']],
  [`${TREES}:update`, `${TREES}:uid:payments`, []],
  [`${TREES}:set_permissions`, `${TREES}:*`, ['high change-resource-permissions']],
  ['alert.notifications.routes:write', '', ['medium reroute-alerts']],
  ['alert.notifications.provisioning:write', '', ['medium reroute-alerts']],
  ['dashboards.public:write', 'dashboards:uid:a', ['high publish-dashboards']],
  ['teams:delete', 'teams:*', ['medium lock-out']],
  ['teams:delete', 'teams:id:1', []],
  ['alert.notifications.receivers:read', 'receivers:uid:pager', ['low ineffective-permission']],
])('%s on "%s"', (action, scope, expected) => expect(findings(catalogOf('13.0'), action, scope)).toEqual(expected));
