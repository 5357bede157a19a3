import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { writeTypeScript } from '../../../src/render/typescript/write-typescript';
import type { Provisioning } from '../../../src/sources/provisioning/read-provisioning';
import { InputError } from '../../../src/support/errors';
import { declaredBy, transpile } from '../../render/typescript/generated';
import { keys, read } from './read';

const SEED = 20_240_611;
const SAMPLE = readFileSync(join(__dirname, 'fixtures/access.yaml'), 'utf8');
const MARKS = [
  '&a ',
  '*a',
  '<<: ',
  '? ',
  '- ',
  ': ',
  '!!set ',
  '!!binary ',
  '!!omap ',
  '!x ',
  '%YAML 1.1\n---\n',
  '|',
  '>-',
  '[',
  ']',
  '{',
  '}',
  ',',
  '"',
  "'",
  '\n',
  '  ',
  '\t',
  '#',
  '---\n',
  '...\n',
  '$',
  '${',
  'roles',
  '\0',
  '\uD800',
];

function resultOf(texts: string | string[]): Provisioning | undefined {
  try {
    return read(texts);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toMatch(/^[a-f]\.yaml:\d+: /);
    return undefined;
  }
}

it('gives a result or a message with file and line, for any text', { tags: 'slow' }, () => {
  const noise = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...MARKS), maxLength: 30 }));
  const damaged = fc
    .tuple(fc.nat(SAMPLE.length), fc.nat(20), fc.string({ unit: fc.constantFrom(...MARKS), maxLength: 3 }))
    .map(([at, length, marks]) => SAMPLE.slice(0, at) + marks + SAMPLE.slice(at + length));
  fc.assert(
    fc.property(fc.oneof(noise, damaged, fc.json()), (text) => void resultOf(text)),
    { seed: SEED, numRuns: 4000 },
  );
});

it('gives code that synthesizes the same roles, for any list of changes', { tags: 'slow' }, async () => {
  const few = <T>(item: fc.Arbitrary<T>): fc.Arbitrary<T[]> => fc.array(item, { maxLength: 3 });
  const reference = {
    name: fc.constantFrom(
      'a',
      'b',
      'c',
      '__proto__',
      ' ',
      'é',
      'e\u0301',
      'basic:viewer',
      'basic:none',
      'fixed:reports:reader',
      'fixed:nope',
      'plugins:x-app:y',
      'managed:x',
    ),
    uid: fc.constantFrom('', '', '', '', 'u', 'v', 'not valid', 'fixed_x'),
    orgId: fc.constantFrom(0, 1, 1, 2),
    global: fc.boolean(),
  };
  const state = fc.constantFrom('present', 'present', 'present', 'absent');
  const permission = fc.record({
    action: fc.constantFrom(
      'folders:read',
      'alert.rules:read',
      'datasources:query',
      'orgs:read',
      'apikeys:read',
      'x:y',
      'x-panel:y',
    ),
    scope: fc.constantFrom(
      '',
      '*',
      'folder:*',
      'folders:uid:a',
      'folders:uid:general',
      'folders:uid:a b',
      'datasources:uid:d',
      '\0',
    ),
    state,
  });
  const some = { requiredKeys: ['name' as const] };
  const file = fc.record({
    apiVersion: fc.constant(2),
    roles: few(
      fc.record(
        {
          ...reference,
          state,
          version: fc.nat(2),
          from: few(fc.record(reference, some)),
          permissions: few(permission),
        },
        { requiredKeys: ['name', 'permissions'] },
      ),
    ),
    teams: few(
      fc.record({ name: reference.name, orgId: reference.orgId, roles: few(fc.record({ ...reference, state }, some)) }),
    ),
  });
  let compared = 0;
  const property = fc.asyncProperty(few(file), async (files) => {
    const result = resultOf(files.map((each) => JSON.stringify(each, undefined, 1)));
    if (!result) return;
    const { code } = await writeTypeScript(result.model, { origins: result.origins, notes: result.notes });
    for (const role of declaredBy(transpile(code)).roles.filter(({ owned }) => owned)) {
      const given = result.model.roles.filter(
        ({ name, orgId }) => name.normalize() === role.name && orgId === role.orgId,
      );
      expect(given.map(({ permissions }) => keys(permissions))).toContainEqual(keys(role.permissions));
      compared++;
    }
  });
  await fc.assert(property, { seed: SEED, numRuns: 400 });
  expect(compared).toBeGreaterThan(20);
});
