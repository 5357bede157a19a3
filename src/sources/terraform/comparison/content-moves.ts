import type { ContentMove } from '../../../model/comparison';
import { defaultGrants } from '../../../model/grants';
import { ensureOrganization, type AccessModel, type Resource } from '../../../model/model';
import { hasUnknown } from '../../../support/unknown';
import { fields, text } from '../syntax/block';
import type { ReadInstance } from '../to-model/read-blocks';
import { ALERT_RULE, alertRulesIn, contentOf, DASHBOARD, fileBehind, type Content } from './contents';
import { follow, type Sighting } from './follow';
import type { OrganizationIds } from './normalize';
import { does, type PlannedBlock, type PlannedServer, type Side } from './planned-block';
import { statedResources } from './statements';

interface Placed extends Sighting, Omit<Content, 'folder'> {
  readonly orgId: number;
  /** A uid, or `null` at the top level. */
  readonly folder: string | null;
}

type Sides = Readonly<Record<Side, ReadInstance>>;

/** The dashboards, rules and the like that end up in another folder, whatever becomes of their addresses. */
export function contentMoves(
  server: PlannedServer,
  blocks: readonly PlannedBlock[],
  sides: Sides,
  organizations: OrganizationIds,
): ContentMove[] {
  const [earlier = [], later = []] = (['before', 'after'] as const).map((side) =>
    blocks.flatMap((block) => placed(block, side, sides[side], organizations) ?? []),
  );
  const origins = follow(earlier, later);
  const moves = later.flatMap((content): ContentMove[] => {
    const { block, folder } = content;
    const was = origins.get(content) ?? sameFile(content, earlier);
    const { from } = was ? { from: was.folder } : (outsideOrigin(content, server, blocks) ?? { from: folder });
    const isMadeAnew = was !== undefined && does(block, 'create') && does(was.block, 'delete');
    return from === folder ? [] : [{ ...moveOf(content, from, was), isMadeAnew }];
  });
  const movedGroups = new Set(moves.map(({ address }) => address));
  const rules = (groups: readonly Placed[], side: Side): Placed[] =>
    groups.flatMap((each) => rulesOf(each, side, sides));
  const movedRules = [...follow(rules(earlier, 'before'), rules(later, 'after'))].filter(
    ([is, was]) => is.folder !== was.folder && !movedGroups.has(is.block.address),
  );
  return [...moves, ...movedRules.map(([is, was]) => moveOf(is, was.folder, was))];
}

function placed(
  block: PlannedBlock,
  side: Side,
  { references }: ReadInstance,
  organizations: OrganizationIds,
): Placed | undefined {
  const values = block.isData ? undefined : block[side];
  const content = values && contentOf(block, values);
  if (!content) return undefined;
  const { kind, uid, title, json } = content;
  const orgId = organizations.of(block, values);
  const folder = references.resourceUid(text(content.folder) ?? '');
  const key = (part: string | undefined): string | undefined => part && `${orgId} ${kind.noun} ${part}`;
  return {
    ...content,
    block,
    orgId,
    id: key(uid),
    likenesses: [text(json), fileBehind(json), title].map(key),
    folder: ['', '0', 'general'].includes(folder) ? null : folder,
  };
}

function rulesOf(group: Placed, side: Side, sides: Sides): Placed[] {
  const { block, orgId, folder } = group;
  if (block.type !== 'grafana_rule_group') return [];
  return alertRulesIn(block[side] ?? {}, orgId, sides[side].references).map(({ rule, id, likenesses = [] }) => ({
    block,
    orgId,
    folder,
    kind: ALERT_RULE,
    title: text(fields(rule).name),
    id,
    // The weaker ones are too common to say that a rule has moved.
    likenesses: likenesses.slice(0, 2),
  }));
}

/** A file that another block has too holds the same uid. */
function sameFile({ overwrites, json }: Placed, earlier: readonly Placed[]): Placed | undefined {
  return overwrites && fileBehind(json) ? earlier.find((each) => each.json === json) : undefined;
}

/** Where something was that no block had, if anything says that it exists. An absent `from` is not known. */
function outsideOrigin(
  { block, kind, uid, orgId, overwrites, folder }: Placed,
  { statements }: PlannedServer,
  blocks: readonly PlannedBlock[],
): { from?: string | null } | undefined {
  if (block.imported) return {};
  if (!overwrites || kind !== DASHBOARD || uid === undefined || hasUnknown(uid)) return undefined;
  const lookup = blocks.find(({ isData, type, after }) => isData && type === 'grafana_dashboard' && after?.uid === uid);
  if (lookup?.after?.folder_uid !== undefined) return { from: text(lookup.after.folder_uid) ?? null };
  const stated = statedResources(statements.earlier ?? statements.later).find(
    (each) => each.orgId === orgId && each.kind === 'dashboard' && each.uid === uid,
  );
  // A plan cannot tell whether a statement is new, so there it may show a move and never hide one.
  if (stated && (statements.earlier || (stated.parent !== undefined && stated.parent !== folder)))
    return { from: stated.parent };
  return lookup || blocks.some(({ before }) => before?.dashboard_uid === uid) ? {} : undefined;
}

function moveOf({ block, kind, orgId, folder, ...content }: Placed, from?: string | null, was?: Placed): ContentMove {
  const uid = [content.uid, was?.uid].find((each) => each !== undefined && !hasUnknown(each)) ?? content.uid;
  const names = [content.title, was?.title, uid, fileBehind(content.json)];
  return {
    kind: 'content move',
    address: block.address,
    orgId,
    noun: kind.noun,
    name: names.find((each) => each !== undefined && !hasUnknown(each)) ?? block.address,
    scope: uid && kind.scopePrefix && kind.scopePrefix + uid,
    actions: kind.actions,
    from,
    to: folder,
  };
}

/** A dashboard that is destroyed and made anew at the top level gets Grafana's default grants. One that moves does not. */
export function addDefaultsAtTop(model: AccessModel, moves: readonly ContentMove[]): void {
  for (const { orgId, scope, name, to, isMadeAnew } of moves) {
    const prefix = DASHBOARD.scopePrefix ?? '';
    if (!isMadeAnew || to !== null || !scope?.startsWith(prefix)) continue;
    const uid = scope.slice(prefix.length);
    const { resources } = ensureOrganization(model, orgId);
    let dashboard: Resource | undefined = resources.find((each) => each.kind === 'dashboard' && each.uid === uid);
    if (!dashboard) resources.push((dashboard = { kind: 'dashboard', uid, title: name, grants: [], exclusive: false }));
    if (!dashboard.exclusive) dashboard.grants = [...dashboard.grants, ...defaultGrants('dashboard')];
  }
}
