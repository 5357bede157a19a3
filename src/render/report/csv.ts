import { abilitiesOf } from '../../access/abilities/resource-abilities';
import type { Audit } from '../../access/audit/audit';
import { CAPABILITIES, capabilitiesOf } from '../../access/audit/capabilities';
import { describeNode, type ResourceNode } from '../../access/audit/resource-tree';
import { conditionOf, type Right } from '../../access/audit/right';
import { ALL_RESOURCE_KINDS, resourceScope } from '../../catalog/resource-kinds';
import { describePrincipal, type PrincipalKey } from '../../model/principal';
import { getOrAdd } from '../../support/collections';
import { inNaturalOrder } from '../../support/natural-order';
import { BYTE_ORDER_MARK, csvLine } from '../csv-text';
import { describePlace } from './wording';

const COLUMNS = [
  'instance',
  'principal',
  'resource',
  'scope',
  'ability',
  'status',
  'through',
  'permissions',
  'note',
] as const;
const ABILITY_IDS = new Map(ALL_RESOURCE_KINDS.map((kind) => [kind, abilitiesOf(kind).map(({ id }) => id)]));
const CAPABILITY_IDS = [...CAPABILITIES.keys()].map((name) => name.toLowerCase().replaceAll(' ', '-'));
const WHOLE = { resource: 'organization' } as const;

type Status = 'held' | 'assumed' | 'conditional' | 'unknown' | 'not seen' | 'none';
type Row = Partial<Record<(typeof COLUMNS)[number], string>> & { status: Status };

/** The file, a line at a time: it can be far larger than what it is made from. */
export function* reportCsv(audits: readonly Audit[]): Generator<string> {
  yield BYTE_ORDER_MARK + csvLine(COLUMNS);
  // What was not seen comes first, since a spreadsheet drops the end of a file that is too long for it.
  for (const rowsOf of [unseenRows, rightRows]) {
    for (const audit of audits) {
      // With the version after it, no name reads as a number or a date.
      const instance = `${audit.access.name} (${audit.access.catalog.label})`;
      for (const row of rowsOf(audit))
        yield csvLine(COLUMNS.map((name) => (name === 'instance' ? instance : (row[name] ?? ''))));
    }
  }
}

function* unseenRows({ access, table, limits }: Audit): Generator<Row> {
  const status = 'not seen';
  for (const note of [...limits.ofOrganization(), ...limits.lesser()]) yield { status, note };
  for (const node of table.tree.nodes) {
    const note = limits.ofResource(node).join(' ');
    if (note) yield { ...resourceColumns(node), status, note };
  }
  for (const principal of inNaturalOrder(access.principals())) {
    const note = limits.ofPrincipal(principal).join(' ');
    if (note) yield { principal, status, note };
  }
}

function* rightRows(audit: Audit): Generator<Row> {
  const { access } = audit;
  const capabilities = new Map<PrincipalKey, (Right | undefined)[]>();
  const capabilitiesHeldBy = (holder: PrincipalKey): (Right | undefined)[] =>
    getOrAdd(capabilities, holder, () => capabilitiesOf(access, holder));
  for (const principal of inNaturalOrder(access.principals())) {
    const ofHolders = [...new Set(access.holdersFor(principal))].map(capabilitiesHeldBy);
    let isListed = false;
    for (const rows of [
      capabilityRows(audit, principal, ofHolders),
      abilityRows(audit, principal),
      undecidedRows(audit, principal),
    ]) {
      for (const row of rows) {
        isListed = true;
        yield { principal, ...row };
      }
    }
    const note = access.directory.principals.get(principal)?.disabled
      ? 'It is disabled.'
      : 'Nothing that can be seen gives it any of the abilities in this file.';
    if (!isListed) yield { principal, status: 'none', note };
  }
}

function* capabilityRows(
  audit: Audit,
  principal: PrincipalKey,
  ofHolders: readonly (Right | undefined)[][],
): Generator<Row> {
  for (const [index, ability] of CAPABILITY_IDS.entries()) {
    const rights = ofHolders.flatMap((held) => held[index] ?? []);
    if (rights.length > 0) yield { ...WHOLE, ability, ...rightColumns(audit, principal, rights) };
  }
}

function* abilityRows(audit: Audit, principal: PrincipalKey): Generator<Row> {
  const rightsOn = audit.table.rightsOn(principal);
  for (const node of audit.table.reachOf(principal)) {
    if (!exists(audit, node)) continue;
    for (const [index, ability] of ABILITY_IDS.get(node.kind)?.entries() ?? []) {
      const rights = rightsOn(node, index);
      if (rights.length > 0) yield { ...resourceColumns(node), ability, ...rightColumns(audit, principal, rights) };
    }
  }
}

/** One for each resource, so that a filter on a resource shows who else may reach it. */
function* undecidedRows(audit: Audit, principal: PrincipalKey): Generator<Row> {
  const { access, table, limits } = audit;
  const sources = access.holdersFor(principal).flatMap((holder) => limits.undecidedSources(holder));
  if (sources.length === 0) return;
  const through = [...new Set(sources.map(({ holder, label }) => describeSource(principal, holder, label)))].join(
    ' | ',
  );
  const row = { ability: 'any', status: 'unknown', through, note: 'What it allows is not known.' } as const;
  yield { ...WHOLE, ...row };
  for (const node of table.tree.nodes) if (exists(audit, node)) yield { ...resourceColumns(node), ...row };
}

/** There is no other resource of a kind that was listed in full. */
function exists({ access }: Audit, { inheritsFrom, kind }: ResourceNode): boolean {
  return inheritsFrom !== undefined || !access.model.listedKinds.includes(kind);
}

function resourceColumns(node: ResourceNode): Pick<Row, 'resource' | 'scope'> {
  return { resource: describeNode(node), scope: node.inheritsFrom ? resourceScope(node) : '' };
}

function rightColumns({ access }: Audit, principal: PrincipalKey, rights: readonly Right[]): Row {
  const paths = rights.flatMap((right) => right.paths);
  const omitted = rights.reduce((sum, right) => sum + right.omitted, 0);
  const listed = (texts: readonly string[]): string =>
    [...new Set(texts), ...(omitted > 0 ? [`and ${omitted} more`] : [])].join(' | ');
  const condition = conditionOf(...rights);
  const isAssumed = rights.every(({ assumed }) => assumed);
  const notes = [
    ...(condition ? [`It holds ${principal.startsWith('team:') ? 'for members, ' : ''}${condition}.`] : []),
    ...(rights.every(({ isPartial }) => isPartial) ? ['Only for some things.'] : []),
    ...(rights.every(({ caveats }) => caveats.length > 0) ? rights.flatMap(({ caveats }) => caveats) : []),
  ];
  return {
    status: condition ? 'conditional' : isAssumed ? 'assumed' : 'held',
    through: listed(paths.map(({ source }) => describeSource(principal, source.holder, source.label))),
    permissions: listed(paths.map((path) => `${path.actions.join(', ')} on ${describePlace(access, path)}`)),
    note: [...new Set(notes)].join(' '),
  };
}

/** `team sre > role custom:on-call`. */
function describeSource(principal: PrincipalKey, holder: PrincipalKey, label: string): string {
  const group = describePrincipal(holder);
  return holder === principal || group === label ? label : `${group} > ${label}`;
}
