import { createRequire } from 'node:module';
import type * as JmesPath from '@jmespath-community/jmespath' with { 'resolution-mode': 'import' };
import { ORG_ROLES } from '../../catalog/names';
import type { PrincipalKey } from '../../model/principal';
import type { RoleMapping, SignInRole } from '../../model/sign-in';

// The usual shapes of role_attribute_path: `CONDITION && 'Role' || … || 'Role'`. Any other is not understood.

type Node = ReturnType<typeof JmesPath.compile>;

export interface RolePath extends Pick<RoleMapping, 'clauses' | 'otherwise'> {
  /** Where it looks for groups. */
  readonly claim?: string;
}

interface Condition {
  readonly who: PrincipalKey;
  readonly claim?: string;
}

const ROLES: readonly SignInRole[] = [...ORG_ROLES, 'GrafanaAdmin'];
/** The parser calls itself for each level, and no real path comes near this. */
const LONGEST = 100_000;

export function readRolePath(source: string): RolePath | undefined {
  if (source.trim() === '') return { clauses: [] };
  const root = parse(source);
  if (!root) return undefined;
  const clauses: (Condition & { role: SignInRole })[] = [];
  let otherwise: SignInRole | undefined;
  for (const node of alternativesOf(root)) {
    if (node.type === 'Literal' && node.value === '') continue;
    otherwise = roleOf(node);
    if (otherwise) break;
    const role = node.type === 'AndExpression' ? roleOf(node.right) : undefined;
    const conditions = node.type === 'AndExpression' ? alternativesOf(node.left).map(conditionOf) : [];
    if (!role) return undefined;
    for (const condition of conditions) {
      if (!condition) return undefined;
      clauses.push({ ...condition, role });
    }
  }
  // One name in two claims would be taken for one group.
  const [claim, another] = new Set(clauses.flatMap((each) => each.claim ?? []));
  return another === undefined
    ? { clauses: clauses.map(({ who, role }) => ({ who, role })), otherwise, claim }
    : undefined;
}

/** The claim that an expression only picks, such as `info.groups`. */
export function readClaim(source: string): string | undefined {
  const root = parse(source);
  return root && claimOf(root)?.name;
}

function parse(source: string): Node | undefined {
  // Most runs have no sign-in, and need not load it.
  const { compile } = createRequire(__filename)('@jmespath-community/jmespath') as typeof JmesPath;
  try {
    return source.length > LONGEST ? undefined : compile(source);
  } catch {
    return undefined;
  }
}

function alternativesOf(root: Node): Node[] {
  const found: Node[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === 'OrExpression') pending.push(node.right, node.left);
    else found.push(node);
  }
  return found;
}

function textOf(node: Node | undefined): string | undefined {
  return node?.type === 'Literal' && typeof node.value === 'string' && node.value !== '' ? node.value : undefined;
}

/** Grafana takes a role in any case. */
function roleOf(node: Node): SignInRole | undefined {
  return ROLES.find((role) => role.toLowerCase() === textOf(node)?.toLowerCase());
}

function conditionOf(node: Node): Condition | undefined {
  if (node.type === 'Comparator' && node.name === 'EQ') {
    const email = claimOf(node.left)?.name === 'email' ? textOf(node.right) : undefined;
    return email === undefined ? undefined : { who: `user:${email}` };
  }
  if (node.type !== 'Function' || node.name !== 'contains' || node.children.length !== 2) return undefined;
  const [list, wanted] = node.children;
  const [claim, group] = [list && claimOf(list), textOf(wanted)];
  // On text, `contains` finds any part of it.
  const isList = claim && (claim.isProjected || /(^|\.)(groups|roles)$/.test(claim.name));
  return isList && group !== undefined ? { who: `group:${group}`, claim: claim.name } : undefined;
}

function claimOf(node: Node): { name: string; isProjected?: boolean } | undefined {
  if (node.type === 'Field') return { name: node.name.includes('.') ? JSON.stringify(node.name) : node.name };
  if (node.type === 'Flatten') return claimOf(node.child);
  if (node.type === 'Projection') {
    const inner = node.right.type === 'Identity' ? claimOf(node.left) : undefined;
    return inner && { ...inner, isProjected: true };
  }
  if (node.type !== 'Subexpression') return undefined;
  const [outer, inner] = [claimOf(node.left), claimOf(node.right)];
  return outer && inner && !outer.isProjected ? { ...inner, name: `${outer.name}.${inner.name}` } : undefined;
}
