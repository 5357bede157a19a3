import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import * as limits from '../../../src/sources/provisioning/limits';
import { loadProvisioningFile } from '../../../src/sources/provisioning/read-provisioning';
import { read, refusal, notesOf, roles } from './read';

const SAMPLE = readFileSync(join(__dirname, 'fixtures/access.yaml'), 'utf8');

function saved(bytes: Buffer): string {
  const directory = mkdtempSync(join(tmpdir(), 'grafana-rbac-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  writeFileSync(join(directory, 'a.yaml'), bytes);
  return join(directory, 'a.yaml');
}

describe('files as people save them', () => {
  it.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${SAMPLE}`)],
    ['UTF-16', Buffer.from(`\uFEFF${SAMPLE}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\uFEFF${SAMPLE}`, 'utf16le').swap16()],
    ['CRLF', Buffer.from(SAMPLE.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(SAMPLE.replaceAll('\n', '\r'))],
    ['an empty second document', Buffer.from(`${SAMPLE}---\n# nothing more\n`)],
  ])('reads %s', (_, bytes) => {
    expect(read(loadProvisioningFile(saved(bytes)).text).model).toEqual(read(SAMPLE).model);
  });

  it('names the line of a legacy code page', () => {
    expect(() => loadProvisioningFile(saved(Buffer.from(SAMPLE, 'latin1')))).toThrow('a.yaml:7: not valid UTF-8');
  });

  it.each([
    '',
    '# only a comment\n',
    '---\n',
    'apiVersion: 2\n',
    'apiVersion: 2\nroles:\nteams: []\n',
    'apiVersion: 2\nroles:\n  -\n',
  ])('takes %j for no change', (text) => {
    expect(read(text)).toMatchObject({ model: { roles: [], basicRoleEdits: [] }, notes: [] });
  });

  it('merges anchored mappings, and keeps names as they are written', () => {
    const { model } = read(roles('&base { name: 007, group: no, hidden: T }', '{ <<: *base, name: 1.10 }'));
    expect(model.roles).toMatchObject([
      { name: '007', group: 'no', hidden: true },
      { name: '1.10', group: 'no', hidden: true },
    ]);
  });

  it('lists a misspelt key', () => {
    expect(notesOf(read(roles('{ name: a, permisions: [] }')))).toEqual([
      'a.yaml:3: The key "permisions" is not known, and is left out. Did you mean "permissions"?',
    ]);
  });

  it.each([
    ['apiVersion: 2\nroles:\n\t- name: a', 'a.yaml:3: this is not valid YAML'],
    ['apiVersion:\u00a02\nroles: []', 'a.yaml:1: this is not valid YAML: the line has a no-break space'],
    ['apiVersion: 3\nroles: []', 'a.yaml:1: there is no apiVersion 3'],
    ['apiVersion: 1\ndatasources: []', 'neither "roles" nor "teams"'],
    ['apiVersion: 2\nroles:\n  name: a', 'a.yaml:2: "roles" must be a list'],
    ['- name: a', 'a.yaml:1: a provisioning file must be a mapping'],
    [`${roles('name: a')}---\n${roles('name: b')}`, 'a.yaml:5: a second YAML document'],
    [roles('name: a\n    name: b'), 'a.yaml:4: "name" is given twice, first at a.yaml:3'],
    [roles('Name: a'), 'Write it in place of "Name"'],
    [roles('{ name: a, global: yes }'), '"global" must be true or false'],
    [roles('{ name: a, orgId: main }'), '"orgId" must be a whole number'],
    [roles('{ name: a, state: deleted }'), '"state" must be "present" or "absent"'],
    [roles('{ name: a, permissions: [{ scope: x }] }'), '"action" is missing'],
    [roles('{ name: a, group: *all }'), 'put it in quotes'],
    [roles('&self { name: a, from: [*self] }'), 'inside its own anchor'],
  ])('refuses %j', (text, message) => expect(refusal(text)).toContain(message));
});

describe('variables', () => {
  const named = (name: string): string => roles(`name: '${name}'`);

  it.each([
    ['$A-${A}-$__env{A}', 'x-x-x'],
    ['$$A $', '$A $'],
    ['${NESTED} $NESTED', 'x $A'],
  ])('expands %s', (written, expected) => {
    expect(read(named(written), { A: 'x', NESTED: '$A' }).model.roles[0]?.name).toBe(expected);
  });

  it('expands numbers and flags', () => {
    const { model } = read(roles('{ name: a, orgId: $ORG, hidden: $ON }'), { ORG: '2', ON: '1' });
    expect(model.roles).toMatchObject([{ orgId: 2, hidden: true }]);
  });

  it('names one that is not set: an error where access depends on it, else a note', () => {
    expect(refusal(named('$constructor'))).toContain('a.yaml:3: the variable "constructor" is not set');
    const result = read(roles('{ name: a, description: for $WHOM }'));
    expect(result.model.roles[0]?.description).toBe('for ');
    expect(notesOf(result)).toEqual([expect.stringContaining('"WHOM" is not set')]);
  });

  it.each(['$GRAFANA_AUTH', '${DB_PASSWORD}', '$__env{api_key}', '${INDIRECT}', '$PROXY'])(
    'never reads the secret in %s',
    (written) => {
      const secrets = { GRAFANA_AUTH: 'hush', DB_PASSWORD: 'hush', api_key: 'hush', PROXY: 'http://u:hush@proxy' };
      const message = refusal(roles(`{ name: a, description: '${written}' }`), {
        ...secrets,
        INDIRECT: '$GRAFANA_AUTH',
      });
      expect(message).toContain('looks like a secret');
      expect(message).not.toContain('hush');
    },
  );

  it('never follows $__file', () => {
    const reference = `$__file{${saved(Buffer.from('hush'))}}`;
    expect(refusal(named(reference))).toMatch(/^a.yaml:3: .* is never followed/);
    const result = read(roles(`{ name: a, description: '${reference}' }`));
    expect([result.model.roles[0]?.description, result.notes[0]?.kind]).toEqual([reference, 'left-out']);
  });
});

describe('limits', () => {
  const times = (count: number, line: (index: number) => string): string[] =>
    Array.from({ length: count }, (_, index) => line(index));

  it('refuses a large file', () => {
    const path = saved(Buffer.alloc(0));
    truncateSync(path, limits.MAX_FILE_BYTES + 1);
    expect(() => loadProvisioningFile(path)).toThrow('larger than the limit');
  });

  it.each([
    ['brackets', '['.repeat(100_000), 'levels of nesting'],
    ['dashes', '- '.repeat(100_000), 'levels of nesting'],
    ['tokens', '#\n'.repeat(limits.MAX_TOKENS), 'YAML tokens'],
    ['aliases', `a: &a x\nb: [${'*a,'.repeat(limits.MAX_ALIASES + 1)}]`, 'the aliases are beyond'],
    [
      'aliases of aliases',
      `a: &n0 x\n${times(30, (n) => `k${n}: &n${n + 1} [*n${n}, *n${n}]`).join('\n')}`,
      'the aliases are beyond',
    ],
    ['characters in a name', roles(`name: ${'x'.repeat(limits.MAX_NAME_LENGTH + 1)}`), '"name" is beyond the limit'],
    [
      'aliased text',
      roles(`&r { name: a, description: ${'x'.repeat(100_000)} }`, ...times(200, () => '*r')),
      'characters',
    ],
    ['a chain of copies', roles(...times(100, (n) => `{ name: r${n}, from: [{ name: r${n + 1} }] }`)), 'steps'],
    ['copies', roles(...times(5000, (n) => `{ name: r${n}, from: [{ name: "basic:admin" }] }`)), 'permissions'],
  ])('refuses too many %s', { tags: 'slow' }, (_, text, message) => expect(refusal(text)).toContain(message));

  it('takes a long chain of copies that are defined in order', () => {
    const chain = times(2000, (n) => `{ name: r${n + 1}, from: [{ name: r${n} }] }`);
    const { model } = read(roles('{ name: r0, permissions: [{ action: "orgs:read" }] }', ...chain));
    expect(model.roles.at(-1)?.permissions).toEqual([{ action: 'orgs:read', scope: '' }]);
  });
});
