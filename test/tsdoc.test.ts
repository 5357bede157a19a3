import { resolve } from 'node:path';
import * as library from 'cdktf-grafana-rbac';
import { Construct } from 'constructs';
import ts from 'typescript';
import { afterEach, expect, test, vi } from 'vitest';
import { compileErrors, inApp, run } from './examples';

const ENTRIES = ['src/index.ts', 'src/testing/index.ts'];
const { options } = ts.getParsedCommandLineOfConfigFile('tsconfig.json', undefined, ts.sys as any)!;
const program = ts.createProgram(ENTRIES, options);
const checker = program.getTypeChecker();

const EXPORTS = new Set(
  ENTRIES.flatMap((path) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)!)!)).map(
    (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol),
  ),
);

const tagsOf = (symbol: ts.Symbol, name: string) =>
  symbol
    .getJsDocTags()
    .filter((tag) => tag.name === name)
    .map(({ text }) => ts.displayPartsToString(text));

function publicMembers(symbol: ts.Symbol): ts.Symbol[] {
  const isPublic = (node: ts.Declaration) =>
    resolve(node.getSourceFile().fileName).startsWith(resolve('src')) &&
    !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  return [
    ...(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)
      ? [checker.getDeclaredTypeOfSymbol(symbol)]
      : []),
    ...(symbol.flags & ts.SymbolFlags.Value ? [checker.getTypeOfSymbol(symbol)] : []),
  ]
    .flatMap((type) => type.getProperties())
    .filter((member) => member.declarations?.every(isPublic) && tagsOf(member, 'internal').length === 0);
}

const EXAMPLES = [...EXPORTS].flatMap((symbol) =>
  tagsOf(symbol, 'example').map((code) => ({ name: symbol.name, source: inApp(code) })),
);

afterEach(() => void vi.unstubAllEnvs());

test('every export, and every public member of one, has a description', () => {
  const named = [...EXPORTS].flatMap((symbol) => [
    { name: symbol.name, symbol },
    ...publicMembers(symbol).map((member) => ({ name: `${symbol.name}.${member.name}`, symbol: member })),
  ]);
  const bare = named.filter(({ symbol }) => symbol.getDocumentationComment(checker).length === 0);
  expect(bare.map(({ name }) => name)).toEqual([]);
  expect(named.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['Folder.grant', 'Folder.fromUid', 'TeamProps.name']),
  );
});

test('every construct has an example', () => {
  const constructs = Object.entries(library).filter(([, value]) => value.prototype instanceof Construct);
  expect(EXAMPLES.map(({ name }) => name)).toEqual(expect.arrayContaining(constructs.map(([name]) => name)));
  expect(constructs.length).toBeGreaterThan(10);
});

test('the examples compile', { tags: 'slow' }, () => {
  expect(compileErrors(EXAMPLES)).toBe('');
});

test.each(EXAMPLES)('the example of $name synthesizes', ({ source }) => {
  expect(() => run(source)).not.toThrow();
});

const membersOf = (name: string) => publicMembers([...EXPORTS].find((symbol) => symbol.name === name)!);

test.each([
  ['GrafanaInstanceProps', 'url auth name provider providerVersion legacyProvider riskRules strict'],
  ['FolderReferenceOptions', 'private name optional'],
  ['DashboardReferenceOptions', 'private name optional'],
  ['CustomRoleReferenceOptions', 'exclusive'],
  ['PrincipalReferenceOptions', 'optional renamedFrom'],
  ['NotificationReferenceOptions', ''],
])('each prop of %s says that it describes the server, but for: %s', (name, others) => {
  const describes = (member: ts.Symbol) =>
    ts.displayPartsToString(member.getDocumentationComment(checker)).startsWith('Describes the server.');
  const rest = membersOf(name).filter((member) => !describes(member));
  expect(rest.map((member) => member.name).join(' ')).toBe(others);
});

test('the entries name each export, so that nothing is published by accident', () => {
  for (const path of ENTRIES) expect(ts.sys.readFile(path)).not.toMatch(/^export (type )?\*/m);
});
