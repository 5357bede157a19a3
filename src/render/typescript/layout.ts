import { sortedBy } from '../../support/collections';
import { inChunks, type Code, type Section, type CodeStatement, type Variable } from './code';
import { commentLines, loadFormatter, WIDTH } from './format';
import type { Names } from './names';

export interface Program {
  readonly header: readonly string[];
  /** Makes the instance, in `stack`. */
  readonly instance: CodeStatement;
  /** Shared variables that come with a comment. Any other is declared when it is used. */
  readonly declarations: readonly CodeStatement[];
  readonly sections: readonly Section[];
  readonly names: Names;
}

/** TypeScript's time grows with the square of a scope's length, so a larger estate is split into functions. */
export const MOST_IN_ONE_SCOPE = 1000;
const FUNCTION_LENGTH = 250;
const BATCH_CHARACTERS = 20_000;

/** Text to format and indent, or that stands as it is. */
type Piece = { readonly source: string; readonly indent: string } | string;

/** The formatted file. A variable is declared only where something uses it. */
export async function layOut(program: Program): Promise<string> {
  const format = await loadFormatter();
  const output: string[] = [];
  for (const piece of new Layout(program).pieces()) {
    if (typeof piece === 'string') output.push(piece);
    else output.push((await format(piece.source)).replace(/^(?=.)/gm, piece.indent));
  }
  return output.join('');
}

class Layout {
  private readonly imports = new Set<string>();
  /** Shared variables, each after those that it needs. */
  private readonly shared = new Set<Variable>();

  constructor(private readonly program: Program) {}

  pieces(): Piece[] {
    const { header, instance, declarations, sections } = this.program;
    const filled = sections.filter(({ statements }) => statements.length > 0);
    const all = filled.flatMap(({ statements }) => statements);
    const references = referencesOf(all);
    const body =
      all.length + references.length > MOST_IN_ONE_SCOPE
        ? filled.flatMap((section) => this.inFunctions(section))
        : this.inOneScope([
            { title: 'What exists already, and is only referred to', statements: references },
            ...filled,
          ]);

    const stated = [instance, ...declarations];
    for (const { code } of stated) this.write(code ?? '', new Set(), new Set());
    const declared = new Set(stated.map(({ declares }) => declares));
    const implied = [...this.shared].filter((variable) => !declared.has(variable)).map(declarationOf);
    const setup = this.sources([instance, ...implied, ...declarations], this.shared, new Set());
    const imports = `import { App, TerraformStack } from 'cdktf';\nimport { ${[...this.imports].sort().join(', ')} } from 'cdktf-grafana-rbac';`;
    return [
      `${header.map(commentLines).join('\n//\n')}\n\n`,
      { source: imports, indent: '' },
      "\nconst app = new App();\nconst stack = new TerraformStack(app, 'grafana');\n",
      ...batches(setup, ''),
      ...body,
      '\napp.synth();\n',
    ];
  }

  private inOneScope(sections: readonly Section[]): Piece[] {
    const { visible, used } = this.scopeOf(sections.flatMap(({ statements }) => statements));
    return sections.flatMap(({ title, statements }) =>
      statements.length === 0 ? [] : [heading(title), ...batches(this.sources(statements, used, visible), '')],
    );
  }

  /** Each function stands alone: it looks up by name what another one declares. */
  private inFunctions({ title, statements }: Section): Piece[] {
    const functions = inChunks(statements, FUNCTION_LENGTH).flatMap((chunk, index) => {
      const name = this.program.names.take(`declare ${title}`, 'declare');
      const { visible, used } = this.scopeOf(chunk);
      const body = batches(this.sources(chunk, used, visible), '  ');
      return [`${index > 0 ? '\n' : ''}function ${name}(): void {\n`, ...body, `}\n${name}();\n`];
    });
    return [heading(title), ...functions];
  }

  private scopeOf(statements: readonly CodeStatement[]): { visible: Set<Variable>; used: Set<Variable> } {
    const visible = new Set(statements.flatMap(({ declares }) => declares ?? []));
    const used = new Set<Variable>();
    for (const { code } of statements) this.write(code ?? '', visible, used);
    return { visible, used };
  }

  private sources(
    statements: readonly CodeStatement[],
    used: ReadonlySet<Variable>,
    visible: ReadonlySet<Variable>,
  ): string[] {
    return statements.map(({ comments, code, declares }) => {
      const binding = declares && used.has(declares) ? `const ${declares.name} = ` : '';
      const lines = comments.map(commentLines);
      if (code !== undefined) lines.push(`${binding}${this.write(code, visible, new Set())};`);
      // Blank lines set apart whatever takes several lines.
      const source = lines.join('\n');
      return comments.length > 0 || source.length > WIDTH ? `\n${source}\n` : source;
    });
  }

  private write(code: Code, visible: ReadonlySet<Variable>, used: Set<Variable>): string {
    if (typeof code === 'string') return code;
    if ('imported' in code) {
      this.imports.add(code.imported);
      return code.imported.replace(/^type /, '');
    }
    if (!('name' in code)) return code.map((part) => this.write(part, visible, used)).join('');
    if (code.shared) {
      if (!this.shared.has(code)) this.write(code.lookup, visible, used);
      this.shared.add(code);
    } else if (visible.has(code)) used.add(code);
    else return this.write(code.lookup, visible, used);
    return code.name;
  }
}

/** A statement for each variable that is used but that none declares. */
function referencesOf(statements: readonly CodeStatement[]): CodeStatement[] {
  const variables = new Set<Variable>();
  const collect = (code: Code): void => {
    if (typeof code === 'string' || 'imported' in code) return;
    if (!('name' in code)) code.forEach(collect);
    else if (!code.shared) variables.add(code);
  };
  for (const { code } of statements) collect(code ?? '');
  for (const { declares } of statements) if (declares) variables.delete(declares);
  return sortedBy(variables, ({ lookup, name }) => `${classIn(lookup)} ${name}`).map(declarationOf);
}

function classIn(code: Code): string {
  if (typeof code === 'string' || 'name' in code) return '';
  return 'imported' in code ? code.imported : code.map(classIn).join('');
}

function declarationOf(variable: Variable): CodeStatement {
  return { comments: [], code: variable.lookup, declares: variable };
}

function heading(title: string): string {
  return `\n// --- ${title} ---\n\n`;
}

/** Formatting a batch at a time keeps memory flat. */
function batches(sources: readonly string[], indent: string): Piece[] {
  const pieces: Piece[] = [];
  let source = '';
  sources.forEach((next, index) => {
    source += `${next}\n`;
    const following = sources[index + 1];
    if (following !== undefined && source.length + following.length < BATCH_CHARACTERS) return;
    pieces.push({ source, indent });
    if (following !== undefined && (next.endsWith('\n') || following.startsWith('\n'))) pieces.push('\n');
    source = '';
  });
  return pieces;
}
