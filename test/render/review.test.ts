import { CustomRole, FixedRole, Folder, Team } from 'cdktf-grafana-rbac';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { cli, synthesized, type Declare } from '../helpers';

const HOSTILE = [
  '<img src=x onerror=alert(1)>',
  '@org/everyone #12 :tada: GH-3',
  '[link](https://evil.example.com) www.evil.example.com a@evil.example.com',
  '` ``tick`` *bold* _it_ ~~no~~ | &amp; \\',
  'a\\|b \\\\| </details>',
  'one\n# heading\n\n- item\r<!--',
  '\u001b[2J\u001b]0;title\u0007\u009b31m\u202e',
];

const hostile: Declare = (grafana) =>
  HOSTILE.forEach((name, index) => {
    const team = new Team(grafana, `Team${index}`, { name, members: [] });
    const folder = new Folder(grafana, `Folder${index}`, { uid: `f${index}`, title: name, private: true });
    const permissions = [{ action: 'folders:delete', scope: folder.scope }] as const;
    new CustomRole(grafana, `Role${index}`, { name, permissions })
      .assignTo(team)
      .acknowledge({ rule: 'delete-folders', holder: team, reason: name });
  });

const rendered = async (after: Declare, format: string) =>
  (
    await cli(
      'review',
      synthesized(() => {}),
      synthesized(after),
      '--format',
      format,
    )
  ).stdout;

test('no name becomes markup, a link or a mention in Markdown', async () => {
  const html = new MarkdownIt({ html: true, linkify: true }).render(await rendered(hostile, 'markdown'));
  expect(new Set(html.match(/(?<=<)\w+/g))).toEqual(
    new Set([
      'h2',
      'p',
      'strong',
      'code',
      'ul',
      'li',
      'table',
      'thead',
      'tbody',
      'tr',
      'th',
      'td',
      'details',
      'summary',
    ]),
  );
  expect(html.match(/<h\d/g)).toHaveLength(1);
  // No name ends its cell or its row.
  expect(html.match(/<td>/g)).toHaveLength(4 * HOSTILE.length);
  expect(html.match(/<td>medium, acknowledged: /g)).toHaveLength(HOSTILE.length);
  expect(html.replace(/<code>.*?<\/code>/g, '')).not.toMatch(/[@#`]|:tada|GH-|evil/);
  expect(html).toContain('team <code>&lt;img src=x onerror=alert(1)&gt;</code>');
});

test.each(['text', 'markdown', 'json'])('no control character reaches the terminal in %s', async (format) => {
  expect((await rendered(hostile, format)).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
});

test('JSON has the names as they are', async () => {
  const { entries } = JSON.parse(await rendered(hostile, 'json'));
  expect(entries.flatMap(({ principals }: any) => principals).sort()).toEqual(
    HOSTILE.map((name) => `team:${name}`).sort(),
  );
});

test(
  'a huge review fits one comment, keeps the gravest finding, and says what it left out',
  { tags: 'slow' },
  async () => {
    const markdown = await rendered((grafana) => {
      for (let index = 0; index < 600; index++) {
        // No two alike, so that no rows are joined.
        const permissions = [{ action: 'folders:delete', scope: `folders:uid:f${index}` }] as const;
        const team = Team.fromName(grafana, `${'支'.repeat(60)} ${index}`);
        new CustomRole(grafana, `Role${index}`, { name: `role ${index}`, permissions })
          .assignTo(team)
          .acknowledge({ rule: 'delete-folders', holder: team, reason: `Reason ${index}` });
      }
      FixedRole.fromName(grafana, 'fixed:roles:resetter').assignTo(Team.fromName(grafana, 'zzz'));
    }, 'markdown');
    expect(Buffer.byteLength(markdown)).toBeLessThanOrEqual(65_536);
    const rows = markdown.split('\n').filter((line) => line.startsWith('| + |'));
    expect(rows[0]).toMatch(/team `zzz` .* \*\*critical\*\*/);
    expect(markdown).toContain(`**Left out to fit one comment: ${601 - rows.length} less grave gains.**`);
  },
);
