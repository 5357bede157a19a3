import type { MissingPermission, PreflightOutput } from '../access/preflight/verdict';
import { permissionKey } from '../catalog/permission';
import type { ProblemLevel } from '../model/checks/problem';
import { groupBy } from '../support/collections';
import { count, listOf } from '../support/words';
import { Lines } from './terminal';

const MOST_PROBLEMS = 50;
const MOST_SCOPES = 10;
const MOST_PURPOSES = 2;

export function preflightText(verdict: PreflightOutput): string {
  const { name, server, deployable, unchecked } = verdict;
  const product = server.edition === 'oss' ? 'open source' : 'Enterprise';
  const label = server.version === 'cloud' ? 'Grafana Cloud' : `Grafana ${server.version}, ${product}`;
  const sections: [string, string[]][] = [
    ['Errors', problemLines(verdict, 'error')],
    ['The credentials lack', permissionLines(verdict, 'error')],
    ['Warnings', problemLines(verdict, 'warning')],
    ['The credentials may also need', permissionLines(verdict, 'warning')],
    ['Not checked', capped(unchecked)],
  ];
  const lines = new Lines().add(0, `${name} on ${server.url} (${label})`);
  for (const [title, items] of sections) lines.section(`${title}:`, items);
  return lines
    .gap()
    .add(0, `${deployable ? 'Deployable' : 'Not deployable'}${tally(verdict)}.`)
    .toString();
}

function tally({ problems, missingPermissions }: PreflightOutput): string {
  const errors = problems.filter(({ level }) => level === 'error').length;
  const missing = missingPermissions.filter(({ level }) => level === 'error').length;
  const warnings = problems.length + missingPermissions.length - errors - missing;
  const parts = Object.entries({ error: errors, 'missing permission': missing, warning: warnings })
    .filter(([, amount]) => amount > 0)
    .map(([noun, amount]) => count(amount, noun));
  return parts.length > 0 ? `: ${listOf(parts)}` : '';
}

function problemLines({ problems }: PreflightOutput, level: ProblemLevel): string[] {
  return capped(problems.filter((problem) => problem.level === level).map(({ message }) => message));
}

function capped(lines: readonly string[]): string[] {
  const rest = lines.length - MOST_PROBLEMS;
  return rest > 0 ? [...lines.slice(0, MOST_PROBLEMS), `and ${rest} more, which --format json lists`] : [...lines];
}

function permissionLines({ missingPermissions, server }: PreflightOutput, level: ProblemLevel): string[] {
  const where = ({ orgId }: MissingPermission): string => (orgId === server.orgId ? '' : ` in organization ${orgId}`);
  const missing = missingPermissions.filter((permission) => permission.level === level);
  return [...groupBy(missing, ({ orgId, action }) => `${orgId} ${action}`).values()].flatMap((same) => {
    const lines = same
      .slice(0, MOST_SCOPES)
      .map((each) => `${permissionKey(each)}${where(each)}, to ${listOf(each.neededTo, MOST_PURPOSES)}`);
    if (same.length <= MOST_SCOPES) return lines;
    return [
      ...lines,
      `${same[0].action} on ${count(same.length - MOST_SCOPES, 'more scope')}, which --format json lists`,
    ];
  });
}
