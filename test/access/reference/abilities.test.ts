/** @module-tag slow */
import { Access } from 'cdktf-grafana-rbac';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decide } from '../../../src/access/questions/decide';
import { abilitiesOf } from '../../../src/access/abilities/resource-abilities';
import { newInstance } from '../../helpers';
import { ACCOUNT, CONTACT_POINTS, DASHBOARDS, declare, estates, FOLDERS, PRINCIPALS, TREES } from './estate';
import { Evaluator } from './evaluator';

const RUNS = Number(process.env.REFERENCE_RUNS ?? 1);

for (const version of ['11.6', '12.4', '13.0'])
  describe(`on ${version}, the reference evaluator agrees`, { tags: version === '13.0' ? [] : 'slow' }, () => {
    const seed = Number(version.replace('.', ''));
    const built = (estate: any) => {
      const { grafana } = newInstance({ version });
      const objects = declare(estate, grafana, version);
      return { objects, access: Access.of(grafana), reference: new Evaluator(estate, version) };
    };

    test('on each ability in each folder', () => {
      const seen = new Set<string>();
      const property = fc.property(estates, fc.constantFrom(...FOLDERS), (estate, uid) => {
        const { access, reference } = built(estate);
        for (const ability of Object.keys(reference.abilities(ACCOUNT, uid)) as any[]) {
          const expected = PRINCIPALS.filter((principal) => reference.abilities(principal, uid)[ability]);
          const asked = PRINCIPALS.filter((principal) => access.can(principal as any, ability, uid).allowed);
          const listed = access.whoCan(ability, uid).principals.map(({ principal }) => principal);
          expect(asked, ability).toEqual(expected);
          expect(listed, ability).toEqual([...expected, 'basic:Admin'].sort());
          for (const principal of PRINCIPALS) seen.add(`${ability} ${expected.includes(principal)}`);
        }
      });
      fc.assert(property, { seed, numRuns: 25 * RUNS });
      expect(seen.size).toBe(16);
    });

    test('on dashboards, service accounts, contact points and policy trees', () => {
      const seen = new Set<string>();
      const property = fc.property(estates, (estate) => {
        const { access, reference, objects } = built(estate);
        const engine = access._engine;
        for (const principal of PRINCIPALS as any[]) {
          const agrees = (what: string, actual: boolean, expected: boolean) => {
            expect(actual, `${principal} ${what}`).toBe(expected);
            seen.add(`${what} ${expected}`);
          };
          const edits = (kind: any, uid: string) => {
            const ability = abilitiesOf(kind).find(({ id }) => id === 'edit')!;
            return decide(engine, principal, ability.requirement(uid, engine.catalog)).allowed;
          };
          for (const uid of DASHBOARDS) {
            for (const action of ['dashboards:read', 'dashboards:write', 'dashboards.permissions:write'] as const) {
              const { allowed } = access.check(principal, action, objects[uid].scope);
              agrees(action, allowed, reference.onDashboard(principal, action, uid));
            }
          }
          for (const action of ['serviceaccounts:write', 'serviceaccounts.permissions:write'] as const) {
            const { allowed } = access.check(principal, action, objects[ACCOUNT].scope);
            agrees(action, allowed, reference.has(principal, action, 'the account'));
          }
          for (const scope of Object.values(CONTACT_POINTS)) {
            const uid = scope.split(':')[2]!;
            agrees('contact point', edits('contact point', uid), reference.editsContactPoint(principal, scope));
          }
          for (const name of TREES) agrees('tree', edits('policy tree', name), reference.editsTree(principal, name));
        }
      });
      fc.assert(property, { seed, numRuns: 25 * RUNS });
      expect(seen.size).toBe(14);
    });

    test('on isolation', () => {
      const verdicts = new Set<boolean>();
      const listings = fc.subarray(PRINCIPALS, { minLength: 1 });
      const property = fc.property(estates, fc.constantFrom(...FOLDERS), listings, (estate, top, listed) => {
        const { access, reference } = built(estate);
        const inside = FOLDERS.filter((uid) => reference.lineage(uid).includes(top));
        const reach = (principal: string) =>
          inside.flatMap((uid) =>
            Object.entries(reference.abilities(principal, uid))
              .filter(([ability, has]) => has && !ability.endsWith('dashboards'))
              .map(([ability]) => ability)
              .concat(reference.inFolder(principal, 'folders:write', uid) ? ['move-folder'] : [])
              .concat(
                ['folders:delete', 'alert.rules:delete'].every((each) => reference.inFolder(principal, each, uid))
                  ? ['delete-folder']
                  : [],
              )
              .map((ability) => ({ uid, ability })),
          );
        const actsAsAccount = (principal: string) =>
          reference.selves(ACCOUNT).some((self) => listed.includes(self)) &&
          reference.has(principal, 'serviceaccounts:write');
        const reachOf = (principal: string) => [
          ...reach(principal),
          ...(actsAsAccount(principal) ? reach(ACCOUNT) : []),
        ];
        const outsiders = PRINCIPALS.filter((each) => !reference.selves(each).some((self) => listed.includes(self)));
        const { isolated, leaks, undecided } = access.checkIsolation(top, listed as any, {
          areas: ['rules', 'alerts'],
        });

        for (const { principal, ability, folder, path, fix } of leaks) {
          expect(outsiders).toContain(principal);
          expect(reachOf(principal)).toContainEqual({ uid: folder, ability });
          expect(path.length * fix.length).toBeGreaterThan(0);
        }
        for (const principal of outsiders) {
          const own = leaks.filter((leak) => reference.selves(principal).includes(leak.principal));
          if (reachOf(principal).length > 0) expect(own, principal).not.toEqual([]);
          for (const { uid, ability } of reach(principal)) {
            const covering = own.filter(
              (leak) => leak.abilities.includes(ability as any) && reference.lineage(uid).includes(leak.folder),
            );
            expect(covering, `${principal} ${ability} ${uid}`).not.toEqual([]);
          }
        }
        const mayLeak = outsiders.some(
          (principal) =>
            inside.some((uid) => reference.inFolder(principal, 'alert.rules:delete', uid)) ||
            ['create', 'write'].some((verb) => reference.has(principal, `alert.instances:${verb}`)),
        );
        expect(isolated).toBe(leaks.length === 0 && !mayLeak);
        if (undecided) expect(mayLeak).toBe(true);
        verdicts.add(isolated);
      });
      fc.assert(property, { seed, numRuns: 60 * RUNS });
      expect(verdicts.size).toBe(2);
    });
  });
