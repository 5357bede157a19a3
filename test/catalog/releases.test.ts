import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Catalog } from '../../src/catalog/catalog';
import { levelActions, type KindWithLevels } from '../../src/catalog/levels';
import type { BasicRoleName } from '../../src/catalog/names';
import { parsePermission, permissionKey } from '../../src/catalog/permission';
import { permissionProblem } from '../../src/model/checks/permissions';

type Table = Record<string, Record<string, string[]>>;
const grafana: { releases: Record<string, string> } & Record<
  'fixedRoles' | 'basicRoles' | 'levels' | 'documentedRoles',
  Table
> = JSON.parse(readFileSync(join(__dirname, 'grafana-releases.json'), 'utf8'));
const VERSIONS = Object.keys(grafana.releases);

const catalogOf = (version: string) => Catalog.of({ version, edition: 'enterprise' });
const held = (version: string, role: string) => catalogOf(version).role(role)?.permissions?.map(permissionKey);

/** The rows of a table that a version has, each with its sorted list. */
function on(version: string, table: Table): Record<string, string[]> {
  const includes = (range: string) => {
    const [first, last] = range.split('-').map((end) => VERSIONS.indexOf(end)) as [number, number];
    return first <= VERSIONS.indexOf(version) && VERSIONS.indexOf(version) <= last;
  };
  const rows = Object.entries(table).map(([name, byRange]): [string, string[]] => [
    name,
    Object.entries(byRange)
      .flatMap(([range, list]) => (includes(range) ? list : []))
      .sort(),
  ]);
  return Object.fromEntries(rows.filter(([, list]) => list.length > 0));
}

test('there are facts for 17 releases', () => expect(VERSIONS).toHaveLength(17));

describe.each(VERSIONS)('Grafana %s', (version) => {
  const catalog = catalogOf(version);
  const open = on(version, grafana.fixedRoles);
  const closed = on(version, grafana.documentedRoles).Enterprise!;

  test('has these fixed roles, and no others without a setting', () => {
    const ours = catalog.roles().filter(({ name, needs }) => name.startsWith('fixed:') && !needs);
    expect(ours.map(({ name }) => name)).toEqual([...Object.keys(open), ...closed].sort());
    expect(ours.filter(({ uncertain }) => uncertain)).toEqual([]);
    expect(catalog.isApproximate).toBe(false);
  });

  test.each([version, grafana.releases[version]!])('as %s, each role holds what Grafana registers', (written) => {
    expect(Object.fromEntries(Object.keys(open).map((name) => [name, held(written, name)]))).toEqual(open);
  });

  test("the basic roles hold what Grafana grants them, and beyond that only what Enterprise's roles hold", () => {
    const ofEnterprise = new Set(closed.flatMap((name) => held(version, name)));
    for (const [role, names] of Object.entries(on(version, grafana.basicRoles))) {
      const real = new Set(names.flatMap((name) => open[name]!));
      const ours = catalog.basicPermissions(role as BasicRoleName).map(permissionKey);
      expect(
        ours.filter((key) => real.has(key) || !ofEnterprise.has(key)),
        role,
      ).toEqual([...real].sort());
    }
  });

  test('each level gives what it does in Grafana', () => {
    for (const [row, actions] of Object.entries(on(version, grafana.levels))) {
      const [kind, level] = row.split('/') as [KindWithLevels, string];
      expect(levelActions(kind, level, catalog)?.sort(), row).toEqual(actions);
    }
  });

  test('no real permission draws a warning', () => {
    const real = Object.values(open).flat().map(parsePermission);
    expect(real.flatMap((permission) => permissionProblem(permission, catalog, false) ?? [])).toEqual([]);
  });
});

describe('patches', () => {
  const PROTECTED = 'alert.notifications.receivers.protected:write receivers:*';
  test.each([
    ['11.6.8', '11.6.9'],
    ['12.0.7', '12.0.8'],
    ['12.1.4', '12.1.5'],
    ['12.2.1', '12.2.3'],
    ['12.3.0', '12.3.1'],
  ])('protected fields are not in %s, and are in %s', (without, withIt) => {
    expect(held(without, 'basic:admin')).not.toContain(PROTECTED);
    expect(held(withIt, 'basic:admin')).toContain(PROTECTED);
  });

  test('two roles came in 10.2.3', () => {
    expect([held('10.2.2', 'fixed:teams:read'), held('10.2.3', 'fixed:teams:read')]).toEqual([
      undefined,
      ['teams:read teams:*'],
    ]);
  });

  test('12.4.0 has another scope for an unsaved contact point', () => {
    expect(held('12.4.0', 'fixed:alerting.receivers:creator')).toEqual([
      'alert.notifications.receivers.test:create receivers:type:new',
      'alert.notifications.receivers:create',
      'alert.notifications.receivers:test',
    ]);
  });
});

test.each([
  ['11.1', '11.0', '11.5'],
  ['11.4', '11.0', '11.5'],
  ['12.1', '12.0', '12.2'],
])('%s has all that both %s and %s have, and nothing that neither has', (version, earlier, later) => {
  const [before, after] = [on(earlier, grafana.fixedRoles), on(later, grafana.fixedRoles)];
  expect(catalogOf(version).isApproximate).toBe(true);
  for (const name of Object.keys(after)) {
    const [was = [], is = [], ours = []] = [before[name], after[name], held(version, name)];
    expect(ours, name).toEqual(expect.arrayContaining(was.filter((key) => is.includes(key))));
    expect([...was, ...is], name).toEqual(expect.arrayContaining(ours));
  }
});
