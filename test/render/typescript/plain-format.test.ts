import fc from 'fast-check';
import { format } from 'prettier';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readLiveEstate } from '../../../src/cli/live';
import { call, list, object, text, type Code } from '../../../src/render/typescript/code';
import { formatPlainly } from '../../../src/render/typescript/plain-format';
import { writeTypeScript } from '../../../src/render/typescript/write-typescript';
import { connectedStandIn } from '../../sources/live/servers';
import { seedMessyEstate } from './messy-estate';

const written = (code: Code): string => (typeof code === 'string' ? code : (code as Code[]).map(written).join(''));

/** The same for two texts that differ only in their layout. */
const normal = (source: string) => format(source, { parser: 'typescript', objectWrap: 'collapse', printWidth: 120 });

test('without Prettier the file means the same, and is laid out as readably', async () => {
  seedMessyEstate(await connectedStandIn(), 40);
  const { model, facts } = await readLiveEstate();
  const pretty = (await writeTypeScript(model, { details: facts })).code;
  vi.doMock('prettier/standalone', () => {
    throw new Error("Cannot find package 'prettier'");
  });
  onTestFinished(() => void vi.doUnmock('prettier/standalone'));
  const plain = (await writeTypeScript(model, { details: facts })).code;

  expect(plain).not.toBe(pretty);
  expect(await normal(plain)).toBe(await normal(pretty));
  expect(plain.split('\n').filter((line) => line.length > 120)).toEqual([]);
  expect(plain).toContain("\nconst paymentsTeam = new Team(grafana, 'PaymentsTeam', {\n  name: 'payments',\n");
  expect(plain).toContain("\n  .grant('View', sreTeam)\n  .grant('Edit', ");
});

test('any text and any nesting keep their value, at any width', () => {
  const odd = fc.string({ unit: fc.constantFrom(...'a \'"\\,;()[]{}./\n\u2028') });
  const { value } = fc.letrec<{ value: Code }>((tie) => ({
    value: fc.oneof(
      { depthSize: 'small' },
      odd.map(text),
      fc.array(tie('value'), { maxLength: 4 }).map(list),
      fc.array(tie('value'), { maxLength: 4 }).map((items) => call('f', ...items)),
      fc
        .array(tie('value'), { maxLength: 4 })
        .map((items) => object(Object.fromEntries(items.map((item, at) => [`k${at}`, item])))),
    ),
  }));
  const run = (source: string) =>
    new Function('f', `${source}\nreturn result;`)((...values: unknown[]) => ({ values }));
  fc.assert(
    fc.property(value, fc.integer({ min: 10, max: 120 }), (code, width) => {
      const source = `// a "comment (;\nconst result = ${written(code)};\n`;
      expect(run(formatPlainly(source, width))).toEqual(run(source));
    }),
  );
});

test('a list in round brackets gets no comma after it', () => {
  expect(formatPlainly('f([...([first,\nsecond] satisfies T[])]);\n', 20)).toBe(
    'f([\n  ...(\n    [\n      first,\n      second,\n    ] satisfies T[]\n  ),\n]);\n',
  );
});
