import { Command } from 'commander';
import { BUILT_IN_RULES } from '../../src/access/risk/built-in';
import { rankOf } from '../../src/access/risk/findings';
import type { BuiltInRule } from '../../src/access/risk/risk-context';
import { Catalog } from '../../src/catalog/catalog';
import { NEWEST_RELEASE } from '../../src/catalog/version';
import { addCommands } from '../../src/cli/program';

function table(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [heading, heading.map(() => '---'), ...rows].map(line).join('\n');
}

/** A section for each command, from the texts of its --help. */
export function flagTables(): string {
  const program = new Command('grafana-rbac');
  addCommands(program, () => undefined);
  const help = program.createHelp();
  const escaped = (text: string): string => text.replace(/[*<]/g, '\\$&');
  const sections = program.commands.map((command) => {
    const rows = [
      ...command.registeredArguments.map((each) => [`\`${each.name()}\``, escaped(help.argumentDescription(each))]),
      ...command.options.map((each) => [`\`${each.flags}\``, escaped(help.optionDescription(each))]),
    ];
    const usage = `\`grafana-rbac ${command.name()} ${command.usage()}\``;
    return [
      `### ${command.name()}`,
      `${usage}: ${escaped(command.description())}.`,
      table(['Argument or flag', 'Means'], rows),
    ];
  });
  return sections.flat().join('\n\n');
}

/** Each built-in rule, with the actions of the newest release that it looks at. */
export function riskRuleTable(): string {
  const target = { version: NEWEST_RELEASE, edition: 'enterprise' } as const;
  const catalog = Catalog.of(target);
  const actionsOf = (rule: BuiltInRule): string => {
    const actions = catalog.actions().flatMap(({ action }) => (rule.concerns?.(action) ? `\`${action}\`` : []));
    return actions.sort().join(', ') || 'Any';
  };
  const rules = BUILT_IN_RULES.toSorted((a, b) => rankOf(b.severity) - rankOf(a.severity));
  const rows = rules.map((rule) => [
    `\`${rule.id}\``,
    rule.severity,
    rule.reason.replaceAll('*', '\\*'),
    actionsOf(rule),
  ]);
  return table(['Rule', 'Severity', 'Why', 'Looks at'], rows);
}
