import { readFileSync } from 'node:fs';
import { DataSource, FixedRole } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { BUILT_IN_RULES } from '../../../src/access/risk/built-in';
import { hasReachRow } from '../../../src/catalog/alerting-reach';
import { Catalog } from '../../../src/catalog/catalog';
import { ACTION_GROUPS } from '../../../src/catalog/data/actions';
import { REACHES } from '../../../src/catalog/data/alerting-reaches';
import { HARMLESS_ACTIONS } from '../../../src/catalog/data/harmless-actions';
import { PLUGIN_ACTIONS } from '../../../src/catalog/data/plugin-actions';
import { recipe } from './estate';

const ROWS = new Map(
  readFileSync(`${__dirname}/fixtures/reach.txt`, 'utf8')
    .split(/\r?\n/)
    .filter((line) => /^\w/.test(line))
    .map((line) => line.split(' '))
    .map(([action, strength, conditional]) => [action!, { strength, conditional }]),
);
// Grafana 12.4.3 wants a Grafana Admin for it as well. That is not known of other releases, so the proof is stricter.
ROWS.set('users.permissions:write', { strength: 'direct', conditional: undefined });
const strengthOf = (action: string) => ROWS.get(action)?.strength ?? 'none';

/** What a direct reach also takes, beside the reads that Viewers have. */
const READS = ['folders:read folders:*', 'alert.rules:read folders:*'];
const COMPANIONS: Record<string, string[]> = {
  'alert.rules:read': READS,
  'alert.rules:create': READS,
  'alert.rules:write': READS,
  'alert.silences:create': ['alert.silences:read folders:*'],
  'alert.silences:write': ['alert.silences:read folders:*'],
  'folders:delete': ['alert.rules:delete folders:*'],
};
/** A server on which every condition that the code can state holds. */
const WIDE_OPEN = { externalAlertmanager: true, historyDataSources: ['loki'] };

function verdict(version: string, grant: (parts: ReturnType<typeof recipe>) => void, props = {}) {
  const parts = recipe({ version, ...props });
  DataSource.fromUid(parts.grafana, 'loki', { private: true });
  grant(parts);
  const { isolated, leaks, unseen } = parts.check();
  const said = [
    ...leaks
      .filter(({ principal }) => principal === 'team:other')
      .flatMap(({ path }) => path.map(({ action }) => action)),
    ...unseen.filter((sentence) => /team other/i.test(sentence)),
  ];
  return { isolated, said: said.join('\n') };
}

test('every action of the catalog has one kind of row, and every row an action', () => {
  const actions = [
    ...ACTION_GROUPS.flatMap((group) => group.actions),
    ...Object.entries(PLUGIN_ACTIONS).flatMap(([plugin, suffixes]) => suffixes.map((suffix) => plugin + suffix)),
  ];
  const catalog = Catalog.of({ version: '13.3', edition: 'enterprise' });
  expect(actions.filter((action) => !hasReachRow(catalog, action))).toEqual([]);
  const reaching = new Set(REACHES.flatMap((reach) => reach.actions));
  expect([...reaching, ...HARMLESS_ACTIONS].sort()).toEqual([...new Set(actions)].sort());
});

describe.each(['11.6', '12.4', '13.3'])('on %s, an outsider gets', (version) => {
  const catalog = Catalog.of({ version, edition: 'enterprise' });
  const widest = ({ action, scopes }: { action: string; scopes: readonly string[] }) =>
    scopes.length === 0
      ? action
      : `${action} ${scopes[0]!.split(':')[0]}:*`.replace('annotations:*', 'annotations:type:organization');

  test('nothing, and the folder is isolated', () => {
    for (const props of [{}, WIDE_OPEN])
      expect(verdict(version, () => {}, props)).toEqual({ isolated: true, said: '' });
  });

  test('each action', { tags: 'slow' }, () => {
    for (const known of catalog.actions()) {
      const { action } = known;
      const strength = strengthOf(action);
      const alone = verdict(version, ({ give }) => give(widest(known)));
      if (strength === 'none') expect(alone, action).toEqual({ isolated: true, said: '' });
      else expect(alone.said, action).toContain(action.startsWith('serviceaccounts') ? 'service account' : action);
      if (strength === 'indirect' || strength === 'metadata') expect(alone.isolated, action).toBe(true);
      if (strength !== 'direct') continue;
      const whole = ({ give }: any) => give(...new Set([widest(known), ...(COMPANIONS[action] ?? [])]));
      expect(verdict(version, whole, WIDE_OPEN).isolated, action).toBe(false);
      if (!ROWS.get(action)!.conditional) expect(verdict(version, whole).isolated, action).toBe(false);
    }
  });

  test('each fixed role', { tags: 'slow' }, () => {
    const verdicts = new Set<boolean>();
    for (const { name, permissions = [] } of catalog.roles().filter((role) => role.name.startsWith('fixed:'))) {
      const holds = (key: string) => permissions.some(({ action, scope }) => `${action} ${scope}` === key);
      // These scopes are of something else: the top level, Grafana's own data source, dashboards, the holder's own rights.
      const direct = permissions.filter(
        ({ action, scope }) =>
          strengthOf(action) === 'direct' &&
          !/:uid:(general|grafana)$|type:(dashboard|delegate)$/.test(scope) &&
          (COMPANIONS[action] ?? []).every(holds),
      );
      const { isolated, said } = verdict(
        version,
        ({ grafana, other }) => FixedRole.fromName(grafana, name as any).assignTo(other),
        WIDE_OPEN,
      );
      expect(isolated, `${name}: ${said}`).toBe(direct.length === 0);
      if (!isolated) expect(said, name).not.toBe('');
      verdicts.add(isolated);
    }
    expect(verdicts.size).toBe(2);
  });
});

test('a direct reach that no folder confines is a risk finding', () => {
  const catalog = Catalog.of({ version: '13.3', edition: 'enterprise', externalAlertmanager: true });
  const missed = catalog.actions().filter(({ action, scopes }) => {
    const scope = scopes.length === 0 ? '' : `${scopes[0]!.split(':')[0]}:*`;
    const grant = { principal: 'team:a', action, scope, catalog, inBasicRole: false, can: () => true };
    return (
      strengthOf(action) === 'direct' &&
      scopes[0] !== 'folders:uid:' &&
      !BUILT_IN_RULES.some((rule) => rule.matches(grant))
    );
  });
  expect(missed.map(({ action }) => action)).toEqual([]);
});
