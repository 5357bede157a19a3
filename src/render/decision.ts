import type { Isolation } from '../access/isolation/leak';
import type { Decision, GrantPath, WhoCan } from '../access/questions/decide';
import { describePermission } from '../catalog/permission';
import { describePrincipal, type PrincipalKey } from '../model/principal';
import { groupBy } from '../support/collections';
import type { Lines } from './terminal';

function describePath(path: GrantPath): string {
  return (
    [...path.through, describePermission(path)].join(' > ') +
    (path.inheritedBy ? `, inherited by ${path.inheritedBy}` : '')
  );
}

/** `question` is what follows "can": `alert.rules:write on folders:uid:cards`. */
export function addDecision(lines: Lines, principal: PrincipalKey, question: string, decision: Decision): Lines {
  const { allowed, proven, path, missing, unseen } = decision;
  const who = describePrincipal(principal);
  if (allowed) lines.add(0, `${proven ? 'Allowed' : 'Probably allowed'}: ${who} has ${question}.`, 'green');
  else if (proven) lines.add(0, `Denied: ${who} does not have ${question}.`, 'red');
  else lines.add(0, `Not granted, as far as can be seen: nothing here gives ${who} ${question}.`, 'yellow');
  for (const permission of missing) lines.add(1, `missing: ${describePermission(permission)}`);
  for (const step of path) lines.add(1, `${allowed ? '' : 'in place: '}${describePath(step)}`);
  for (const sentence of unseen) lines.add(1, `not seen: ${sentence}`, 'dim');
  return lines;
}

export function addWhoCan(lines: Lines, question: string, { principals, unseen }: WhoCan): Lines {
  lines.add(0, principals.length > 0 ? `These have ${question}:` : `Nobody who can be seen has ${question}.`);
  for (const { principal, path } of principals) {
    lines.add(1, describePrincipal(principal as PrincipalKey), 'bold');
    for (const step of path) lines.add(2, describePath({ ...step, through: step.through.slice(1) }));
  }
  for (const sentence of unseen) lines.add(1, `not seen: ${sentence}`, 'dim');
  return lines;
}

/** One paragraph for each principal and fix, since one role often opens several areas. */
export function addIsolation(lines: Lines, { leaks, unseen }: Isolation): Lines {
  for (const same of groupBy(leaks, ({ principal, folder, fix }) => [principal, folder, fix].join('\0')).values()) {
    const [{ principal, folder, fix }] = same;
    const abilities = [...new Set(same.flatMap((leak) => leak.abilities))].join(', ');
    const areas = same.map(({ area }) => area).join(', ');
    lines.add(1, `${describePrincipal(principal as PrincipalKey)} in ${folder}: ${abilities} (${areas})`, 'bold');
    for (const step of new Set(same.flatMap(({ path }) => path.map(describePath)))) lines.add(2, step);
    lines.add(2, `fix: ${fix}`);
  }
  for (const sentence of unseen) lines.add(1, `not seen: ${sentence}`, 'dim');
  return lines;
}
