import ts from 'typescript';
import { expect, test } from 'vitest';
import { cli } from '../helpers';

// A line that leaves these records, or changes, breaks somebody's program.

function describeEntry(path: string): string {
  const program = ts.createProgram([path], {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.Node16,
    target: ts.ScriptTarget.ES2023,
  });
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  const isOurs = (node: ts.Node) => !node.getSourceFile().fileName.includes('node_modules');
  const isPublic = (node: ts.Declaration) =>
    isOurs(node) &&
    !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
    !node.getFullText().includes('@internal ') &&
    !node.getFullText().includes('@internal */');
  const target = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)!)!).map(target);
  const reached = new Set(exported);

  // Types that are not exported are part of the contract too, by their shape.
  const follow = (node: ts.Node): void => {
    const name = ts.isTypeReferenceNode(node)
      ? node.typeName
      : ts.isExpressionWithTypeArguments(node)
        ? node.expression
        : undefined;
    const symbol = name && checker.getSymbolAtLocation(name);
    if (
      symbol &&
      target(symbol).flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias) &&
      target(symbol).declarations!.every(isOurs)
    )
      reached.add(target(symbol));
    if (!ts.isBlock(node)) ts.forEachChild(node, follow);
  };
  const typeText = (type: ts.Type) =>
    checker.typeToString(
      type,
      undefined,
      ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope,
    );
  const members = (type: ts.Type, prefix: string) =>
    type
      .getProperties()
      .flatMap((member) => {
        if (!member.declarations?.every(isPublic)) return [];
        member.declarations.forEach(follow);
        return [
          `  ${prefix}${member.name}${member.flags & ts.SymbolFlags.Optional ? '?' : ''}: ${typeText(checker.getTypeOfSymbol(member))}`,
        ];
      })
      .sort();

  const isComputed = (node: ts.Node): boolean =>
    ts.isTypeQueryNode(node) || ts.isIndexedAccessTypeNode(node) || Boolean(ts.forEachChild(node, isComputed));

  const blocks: string[] = [];
  for (const symbol of reached) {
    const node = symbol.declarations![0]!;
    const heading = `${symbol.name}${exported.includes(symbol) ? '' : ' (not exported)'}`;
    if (ts.isClassDeclaration(node)) {
      const constructor = node.members.find(ts.isConstructorDeclaration);
      const signature =
        constructor && isPublic(constructor)
          ? [`  new ${checker.signatureToString(checker.getSignatureFromDeclaration(constructor)!)}`]
          : [];
      if (signature.length > 0) follow(constructor!);
      blocks.push(
        [
          heading,
          ...signature,
          ...members(checker.getTypeOfSymbol(symbol), 'static '),
          ...members(checker.getDeclaredTypeOfSymbol(symbol), ''),
        ].join('\n'),
      );
    } else if (ts.isInterfaceDeclaration(node)) {
      blocks.push([heading, ...members(checker.getDeclaredTypeOfSymbol(symbol), '')].join('\n'));
    } else if (ts.isTypeAliasDeclaration(node) && isComputed(node) && checker.getTypeAtLocation(node).isUnion()) {
      // As it is written, such a type would read the same after a name has left its table.
      const { types } = checker.getTypeAtLocation(node) as ts.UnionType;
      blocks.push([heading, ...types.map((each) => `  | ${typeText(each)}`).sort()].join('\n'));
    } else {
      follow(node);
      blocks.push(
        `${heading}\n  ${ts.isTypeAliasDeclaration(node) ? printer.printNode(ts.EmitHint.Unspecified, node.type, node.getSourceFile()) : typeText(checker.getTypeOfSymbol(symbol))}`,
      );
    }
  }
  return `${blocks.sort().join('\n\n')}\n`;
}

test.each([
  ['main', 'src/index.ts'],
  ['testing', 'src/testing/index.ts'],
])('the %s entry', { tags: 'slow' }, async (name, path) => {
  const description = describeEntry(path);
  const names = ['alert.rules:write', ...(name === 'main' ? ['fixed:reports:reader', 'delegate-roles'] : [])];
  for (const each of names) expect(description).toContain(`\n  | "${each}"\n`);
  await expect(description).toMatchFileSnapshot(`__snapshots__/api-${name}.txt`);
});

test('the commands and their flags', async () => {
  const overall = (await cli('--help')).stdout;
  const helps = [overall];
  for (const [, name] of overall.slice(overall.indexOf('Commands:')).matchAll(/^ {2}(?!help)([a-z-]+) \[options]/gm))
    helps.push((await cli(name!, '--help')).stdout);
  await expect(helps.join('\n')).toMatchFileSnapshot('__snapshots__/command-line.txt');
});
