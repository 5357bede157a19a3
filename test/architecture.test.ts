import { relative, resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const { options, fileNames } = ts.getParsedCommandLineOfConfigFile('tsconfig.build.json', undefined, ts.sys as any)!;
const nameOf = (path: string) => relative('.', path).replaceAll('\\', '/');

function importsOf(path: string): string[] {
  return ts
    .preProcessFile(ts.sys.readFile(path)!)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => resolve(path, '..', fileName.replace(/\.js$/, '')))
    .map((base) => [`${base}.ts`, resolve(base, 'index.ts')].find(ts.sys.fileExists)!);
}

test('no file of src imports itself, through other files or through types', () => {
  const [circles, visited] = [[] as string[], new Set<string>()];
  const visit = (path: string, trail: string[]): void => {
    if (trail.includes(path)) circles.push([...trail.slice(trail.indexOf(path)), path].map(nameOf).join(' > '));
    if (visited.has(path)) return;
    visited.add(path);
    for (const next of importsOf(path)) visit(next, [...trail, path]);
  };
  for (const path of fileNames) visit(resolve(path), []);
  expect(circles).toEqual([]);
  expect(visited.size).toBe(fileNames.length);
});

// Anything else could change without outdating the models that were built from it.
test('a construct keeps what changes in a Journal', { tags: 'slow' }, () => {
  const program = ts.createProgram(['src/index.ts'], options);
  const checker = program.getTypeChecker();
  const fields = program
    .getSourceFiles()
    .filter(({ fileName }) => nameOf(fileName).startsWith('src/constructs/'))
    .flatMap(({ statements }) => statements.filter(ts.isClassDeclaration))
    .filter((node) => checker.getTypeAtLocation(node).getProperty('node'))
    .flatMap(({ members }) => members.flatMap<ts.Node>((m) => (ts.isConstructorDeclaration(m) ? m.parameters : m)))
    .filter((node) => ts.isPropertyDeclaration(node) || ts.isParameterPropertyDeclaration(node, node.parent));

  const canChange = (field: (typeof fields)[number]) => {
    const type = checker.getNonNullableType(checker.getTypeAtLocation(field));
    const isCollection = ['Array', 'Map', 'Set', 'WeakMap', 'WeakSet'].includes(type.symbol?.name);
    const isLiteral = field.initializer && ts.isObjectLiteralExpression(field.initializer);
    return isCollection || isLiteral || !(ts.getCombinedModifierFlags(field) & ts.ModifierFlags.Readonly);
  };
  expect(fields.filter(canChange).map((field) => field.getText())).toEqual([]);
  expect(fields.length).toBeGreaterThan(30);
});

test('only remove-default-grants gets the client that writes', () => {
  const users = fileNames.filter((path) => /\bimport \{[^}]*\bWritingClient\b/.test(ts.sys.readFile(path)!));
  expect(users.map(nameOf)).toEqual(['src/cli/commands/remove-default-grants.ts']);
});
