/** @module-tag slow */
import { CustomRole, DataSource, FixedRole, Folder, Organization, ServiceAccount, Team } from 'cdktf-grafana-rbac';
import { describe, expect, test } from 'vitest';
import { Directory } from '../../src/access/engine/directory';
import { plainWords } from '../../src/access/words/plain-words';
import { Catalog } from '../../src/catalog/catalog';
import { cli, linesOf, reviewOf, synthesized, type Declare } from '../helpers';

const nothing: Declare = () => {};
const shown = async (before: Declare, after: Declare, ...flags: string[]) =>
  (await cli('review', synthesized(before), synthesized(after), ...flags)).stdout;
const cards = (g: any) => new Folder(g, 'Cards', { uid: 'cards', title: 'Cards', private: true });
const tenants =
  (amount: number): Declare =>
  (g) => {
    for (let index = 0; index < amount; index++) {
      const name = `team${index}`;
      const team = new Team(g, name, {
        name,
        members: ['carol@example.com', `u${index}@example.com`],
        externalGroups: [`idp-${name}`],
      });
      new Folder(g, `F${index}`, { uid: name, title: name, private: true }).grant('Edit', team);
      DataSource.fromUid(g, 'mimir').grant('Query', team);
    }
  };

test('the verdict, then one line for each change, gravest first', async () => {
  const estate =
    (after: boolean): Declare =>
    (g) => {
      cards(g).grant('Admin', new Team(g, 'Pay', { name: 'pay', members: after ? ['eve@example.com'] : [] }));
      const ops = new Folder(g, 'Ops', { uid: 'ops', title: 'Ops', private: true });
      if (!after) ops.grant('View', 'Viewer');
      const risk = new Team(g, 'Risk', { name: 'risk', members: ['a@example.com', 'b@example.com'] });
      if (after) FixedRole.fromName(g, 'fixed:datasources:explorer').assignTo(risk);
    };
  expect((await shown(estate(false), estate(true), '--format', 'markdown')).split('\n\n<details>')[0])
    .toBe(`## Grafana access review

**High risk.** 3 changes: 2 widen access, 1 narrows access.

|  | Who | Change | Risk |
| --- | --- | --- | --- |
| + | user \`eve@example.com\` | joins team \`pay\`, and so has Admin on folder Cards (the team may hold more than can be seen here) | **high**: Can give anyone, itself too, Admin on the resource. (and 2 more) |
| + | team \`risk\` (2 members) | gets role \`fixed:datasources:explorer\`: can now use Explore |  |
| − | every Viewer | loses View on folder \`Ops\` |  |`);
});

test.each([
  [1, 15],
  [40, 20],
])('%i new teams take at most %i lines before anything is unfolded', async (amount, most) => {
  for (const format of ['text', 'markdown']) {
    const [folded] = (await shown(nothing, tenants(amount), '--format', format)).split('<details>');
    expect(folded!.split('\n').length).toBeLessThanOrEqual(most);
    expect(folded).toContain('carol@example.com');
  }
});

test('a change that is unlike the forty keeps its own line', async () => {
  const stdout = await shown(nothing, (g, stack) => {
    tenants(40)(g, stack);
    Folder.fromUid(g, 'secret').grant('Edit', Team.fromName(g, 'zzz'));
  });
  expect(stdout).toContain('+ team zzz gets Edit on folder secret');
  expect(stdout).toContain('+ user carol@example.com joins 40 teams');
});

test('the exact permissions come with --verbose, and are folded in Markdown', async () => {
  const sides: [Declare, Declare] = [cards, (g) => cards(g).grant('View', 'Viewer')];
  expect(await shown(...sides)).not.toContain('dashboards:read');
  expect(await shown(...sides, '--verbose')).toMatch(/dashboards:read.* on folders:uid:cards/);
  expect(await shown(...sides, '--format', 'markdown')).toMatch(
    /<details>[^]*`dashboards:read`.* on `folders:uid:cards`[^]*<\/details>/,
  );
});

test('the instance is named only where there are several', async () => {
  const explore = (scope: any) =>
    FixedRole.fromName(scope, 'fixed:datasources:explorer').assignTo(Team.fromName(scope, 'a'));
  expect(await shown(nothing, explore)).not.toContain('prod/grafana');
  expect(await shown(nothing, (g) => explore(Organization.fromId(g, 2)))).toContain(
    '+ [prod/grafana, organization 2] team a gets',
  );
});

test('a change without effect is listed with its reason', async () => {
  const editor = (g: any) => new ServiceAccount(g, 'CI', { name: 'ci', role: 'Editor' });
  expect(await shown(editor, (g) => FixedRole.fromName(g, 'fixed:datasources:explorer').assignTo(editor(g))))
    .toBe(`No change in access. 1 change has no effect.

= service account ci gets role fixed:datasources:explorer: already held through basic role Editor
`);
});

describe('abilities', () => {
  const viewFor = (who: (g: any) => any) =>
    reviewOf(
      synthesized(cards),
      synthesized((g) => cards(g).grant('View', who(g))),
    );

  // Editor holds the rights to alert rules on all folders, and lacks only the sight of a private one.
  test('View on a private folder gives Editors its alert rules', async () => {
    const [change] = (await viewFor(() => 'Editor')).changes;
    expect(change.abilities).toContainEqual({ ability: 'edit-rules', folder: 'Cards' });
    expect(change.text).toContain('with its other rights can now edit alert rules there');
    expect((await viewFor(() => 'Viewer')).changes[0].abilities.map(({ ability }: any) => ability)).toEqual([
      'view-dashboards',
      'read-rules',
    ]);
  });

  test('also the Editors in a team', async () => {
    expect(linesOf(await viewFor((g) => Team.fromName(g, 'a')))).toEqual([
      expect.stringContaining('those who are Editors can then edit its alert rules too'),
    ]);
  });

  test('a right on all folders completes one where the folder can be seen', async () => {
    const base: Declare = (g) => cards(g).grant('View', Team.fromName(g, 'a'));
    const { changes } = await reviewOf(
      synthesized(base),
      synthesized((g, stack) => [
        base(g, stack),
        new CustomRole(g, 'R', {
          name: 'r',
          permissions: [{ action: 'alert.rules:write', scope: 'folders:*' }],
        }).assignTo(Team.fromName(g, 'a')),
      ]),
    );
    expect(changes).toMatchObject([{ abilities: [{ ability: 'edit-rules', folder: 'Cards' }] }]);
  });
});

test('every action of the catalog has words, with no piece of an action or a scope left in them', () => {
  const directory = new Directory({ id: 1, principals: [], holderLists: [], resources: [] });
  const actions = ['9.0', '11.0', '13.3'].flatMap((version) =>
    Catalog.of({ version, edition: 'enterprise' }).actions(),
  );
  const texts = actions.flatMap(({ action, scopes }) =>
    (scopes.length > 0
      ? scopes.flatMap((prefix) =>
          prefix === 'services:' ? [`${prefix}accesscontrol`] : [`${prefix}x`, `${prefix.split(':')[0]}:*`],
        )
      : ['']
    ).map((scope) => plainWords([{ action, scope }], directory)[0]!.text),
  );
  expect(texts.length).toBeGreaterThan(1000);
  expect(texts.filter((text) => /[:.%*_/]|use the action|\b(\w+) \1\b|^\s|\s$/.test(text))).toEqual([]);
});
