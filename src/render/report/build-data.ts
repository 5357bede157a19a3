import { ABILITIES } from '../../access/abilities';
import { gapsOfDenial } from '../../access/catalog-gaps';
import { unknownRoles, unseenOfModel, unseenOfScope } from '../../access/unseen';
import type { GrantPath } from '../../access/decide';
import { CAPABILITIES, matrixRow, type FolderCell } from '../../access/matrix';
import type { OrgAccess } from '../../access/org-access';
import { RiskFinder } from '../../access/risk/findings';
import { DELEGATE_SCOPE, FOLDER_SCOPE, GENERAL_FOLDER } from '../../catalog/scope';
import { basicRoleOf, describePrincipal, principalKind, type PrincipalKey } from '../../model/principal';
import { getOrAdd, sortedBy } from '../../support/collections';
import { describePath, describePermission } from '../decision';
import type { ReportData, ReportOrganization } from './data';

const MOST_REASONS = 20;

/** Keeps each value once. */
class Table<T> {
  readonly values: T[] = [];
  private readonly positions = new Map<string, number>();

  add(value: T, key = String(value)): number {
    return getOrAdd(this.positions, key, () => this.values.push(value) - 1);
  }
}

export function buildReportData(organizations: readonly OrgAccess[]): ReportData {
  const [reasons, cells] = [new Table<string>(), new Table<number[][]>()];
  return {
    abilities: ABILITIES.map(({ name }, index) => ({ name, mark: 'VDRWPFSA'.charAt(index) })),
    capabilities: [...CAPABILITIES.keys()],
    organizations: organizations.map((access) => buildOrganization(access, reasons, cells)),
    reasons: reasons.values,
    cells: cells.values,
  };
}

function buildOrganization(access: OrgAccess, reasons: Table<string>, cells: Table<number[][]>): ReportOrganization {
  const { directory } = access;
  const reasonsOf = (paths: readonly GrantPath[] = []): number[] => {
    const shown = paths
      .slice(0, MOST_REASONS)
      .map((path) => describePath({ ...path, through: path.through.slice(1), inheritedBy: undefined }));
    const isBasicAlone = (text: string, index: number): string =>
      paths[index]?.through.length === 1 ? `the role itself > ${text}` : text;
    const more = paths.length > MOST_REASONS ? [`and ${paths.length - MOST_REASONS} more`] : [];
    return [...new Set([...shown.map(isBasicAlone), ...more])].map((text) => reasons.add(text));
  };
  const cellOf = (cell: FolderCell): number => {
    const value = cell.map(reasonsOf);
    return cells.add(value, value.join(';'));
  };

  const matrix = access.principals().map((principal) => {
    const { everywhere, folders, capabilities } = matrixRow(access, principal);
    // Changing roles stands for all that Cloud gives its Admin beyond the catalog.
    const { undecided } = gapsOfDenial(access, principal, { action: 'roles:write', scope: DELEGATE_SCOPE });
    const unknown = [...unknownRoles(access, principal), ...undecided];
    return {
      name: describePrincipal(principal),
      everywhere: cellOf(everywhere),
      folders: [...folders].map(([uid, cell]) => [uid, cellOf(cell)] as const),
      capabilities: capabilities.map((found) => (found ? { all: found.all, reasons: reasonsOf(found.paths) } : null)),
      undecided: unknown.length > 0,
      unseen: [...unknown, ...unseenOf(access, principal)].map((text) => reasons.add(text)),
    };
  });
  // A role may name a folder that nothing else mentions.
  const uids = new Set([
    ...[...directory.folders.all()].map(({ uid }) => uid),
    ...matrix.flatMap(({ folders }) => folders.map(([uid]) => uid)),
  ]);
  uids.delete(GENERAL_FOLDER);
  const pathOf = (uid: string): string =>
    directory.folders
      .lineage(uid)
      .toReversed()
      .map((each) => directory.titleOf({ kind: 'folder', uid: each }))
      .join(' / ');
  const ordered = sortedBy(uids, (uid) => pathOf(uid).toLowerCase());
  const positions = new Map(ordered.map((uid, position) => [uid, position]));

  return {
    name: `${access.name} (${access.catalog.label})`,
    folders: ordered.map((uid) => ({
      name: pathOf(uid),
      parent: positions.get(directory.folders.get(uid)?.parent ?? ''),
      unseen: unseenOfScope(access, { action: 'folders:read', scope: FOLDER_SCOPE + uid }),
    })),
    rows: matrix.map((row) => ({
      ...row,
      folders: Object.fromEntries(row.folders.map(([uid, cell]) => [positions.get(uid) ?? -1, cell])),
    })),
    findings: new RiskFinder(access)
      .all()
      .map(({ severity, rule, reason, holder, source, permissions, acknowledged }) => ({
        severity,
        rule,
        reason,
        holder: describePrincipal(holder),
        source,
        permissions: permissions.map(describePermission),
        acknowledged,
      })),
    unseen: [
      ...(access.model.source === 'live'
        ? []
        : ['This is what the code states. Access given in other ways is not shown.']),
      'Working on an alert rule can also need query rights on its data sources. The capabilities show those.',
      ...unseenOfModel(access),
    ],
  };
}

function unseenOf(access: OrgAccess, key: PrincipalKey): string[] {
  const principal = access.directory.principals.get(key);
  if (basicRoleOf(key)) return [];
  const notes: string[] = [];
  if (principalKind(key) === 'team') notes.push("A team's members also have their own basic role.");
  else if (!principal?.basicRole) notes.push('Its basic role is not known, and is not counted.');
  if (!principal?.owned) notes.push('It is not managed by the code, and may hold other roles.');
  return notes;
}
