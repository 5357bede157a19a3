import type { Ability } from '../../access/abilities/abilities';
import { abilitiesOf } from '../../access/abilities/resource-abilities';
import type { Audit } from '../../access/audit/audit';
import { CAPABILITIES, capabilitiesOf } from '../../access/audit/capabilities';
import { resourcesOfFindings } from '../../access/audit/finding-resources';
import type { ResourceNode } from '../../access/audit/resource-tree';
import { conditionOf, type Right, type RightPath } from '../../access/audit/right';
import type { Cell, Layer } from '../../access/audit/rights-table';
import { largestHolders, openFolders } from '../../access/audit/summary';
import type { PermissionSource } from '../../access/engine/holdings';
import type { Finding } from '../../access/risk/findings';
import { describePermission } from '../../catalog/permission';
import { ALL_RESOURCE_KINDS, resourceScope } from '../../catalog/resource-kinds';
import { describePrincipal, type PrincipalKey } from '../../model/principal';
import { getOrAdd, indexBy } from '../../support/collections';
import { inNaturalOrder } from '../../support/natural-order';
import { buildRoles } from './build-roles';
import type * as Page from './data';
import { idMaker, Table } from './tables';
import { describePlace } from './wording';

export function buildReportData(audits: readonly Audit[], readAt?: Date): Page.ReportData {
  const texts = new Table<string>();
  const idOf = idMaker();
  const organizations = audits.map((audit) => new OrganizationBuilder(audit, texts).build(idOf(audit.access.name)));
  const actions = new Set([
    ...audits.flatMap(({ access }) => access.catalog.actions().map(({ action }) => texts.add(action))),
    ...organizations.flatMap(({ roles }) => roles.flatMap(({ permissions }) => permissions.map(([action]) => action))),
  ]);
  return {
    readAt: readAt && `${readAt.toISOString().slice(0, 16).replace('T', ' ')} UTC`,
    actions: [...actions],
    kinds: ALL_RESOURCE_KINDS.map((noun) => ({ noun, abilities: abilitiesOf(noun).map(weighed) })),
    capabilities: [...CAPABILITIES.keys()],
    organizations,
    texts: texts.values,
  };
}

/** Whoever changes the permissions can take the rest, and one way to change something outweighs all ways to look. */
function weighed({ id, name, verb }: Ability<string>): Page.ReportAbility {
  return { id, name, weight: id === 'change-permissions' ? 100 : ['view', 'see', 'query'].includes(verb) ? 1 : 10 };
}

class OrganizationBuilder {
  private readonly keys: readonly PrincipalKey[];
  private readonly positions: ReadonlyMap<PrincipalKey, Page.PrincipalAt>;
  private readonly roles: ReturnType<typeof buildRoles>;
  private readonly sources = new Table<Page.ReportSource>();
  private readonly paths = new Table<Page.ReportPath>();
  private readonly rights = new Table<Page.ReportRight>();
  private readonly cells = new Table<(Page.RightAt | null)[]>();
  private readonly sourcePositions = new Map<PermissionSource, Page.SourceAt>();
  private readonly layers: Record<Page.ResourceAt, Page.CellAt>[] = [];
  private readonly layerPositions = new Map<Layer, number>();

  constructor(
    private readonly audit: Audit,
    private readonly texts: Table<string>,
  ) {
    const { access, table } = audit;
    // Nobody signs in for a public dashboard.
    const known = [...access.principals(), ...audit.findings.map(({ holder }) => holder)];
    // A principal may have a basic role that the version lacks.
    this.keys = inNaturalOrder(new Set([...known, ...known.flatMap((key) => table.groupsOf(key))]));
    this.positions = new Map(this.keys.map((key, position) => [key, position]));
    this.roles = buildRoles(access, texts, (key) => this.principalAt(key));
  }

  build(id: string): Page.ReportOrganization {
    const { access, table, limits } = this.audit;
    const principalId = idMaker();
    const resourceId = idMaker();
    return {
      id,
      grafana: access.catalog.label,
      principals: this.keys.map((key) => this.principal(key, principalId(key))),
      resources: table.tree.nodes.map((node) => this.resource(node, resourceId)),
      roles: this.roles.roles,
      findings: this.findings(),
      openFolders: openFolders(table).map(({ folder, openTo }) => ({
        folder: folder.position,
        openTo: openTo.map((key) => this.principalAt(key)),
      })),
      largestHolders: largestHolders(table).map((each) => ({ ...each, principal: this.principalAt(each.principal) })),
      unseen: this.textsAt(limits.ofOrganization()),
      lesserLimits: this.textsAt(limits.lesser()),
      sources: this.sources.values,
      paths: this.paths.values,
      rights: this.rights.values,
      cells: this.cells.values,
      layers: this.layers,
    };
  }

  private principal(key: PrincipalKey, id: string): Page.ReportPrincipal {
    const { access, table, limits } = this.audit;
    return {
      id,
      name: describePrincipal(key),
      isDisabled: access.directory.principals.get(key)?.disabled || undefined,
      hasUnseenMembers: limits.hasUnseenMembers(key) || undefined,
      groups: table.groupsOf(key).map((group) => this.principalAt(group)),
      sources: [...new Set(access.directly(key).sources.map((source) => this.sourceAt(source)))],
      layers: table.layersOf(key).map((layer) => this.layerAt(layer)),
      capabilities: this.cellAt(capabilitiesOf(access, key)),
      undecided: limits.undecidedSources(key).map((source) => this.sourceAt(source)),
      unseen: this.textsAt(limits.ofPrincipal(key)),
    };
  }

  private resource(node: ResourceNode, idOf: (name: string) => string): Page.ReportResource {
    const { access, limits } = this.audit;
    const isExclusive = access.directory.resourceAt(resourceScope(node))?.exclusive;
    return {
      id: idOf(resourceScope(node.inheritsFrom ? node : { ...node, uid: '*' })),
      kind: ALL_RESOURCE_KINDS.indexOf(node.kind),
      title: node.title,
      inheritsFrom: node.inheritsFrom?.position,
      isPrivate: (isExclusive && access.model.source !== 'live') || undefined,
      unseen: this.textsAt(limits.ofResource(node)),
    };
  }

  private findings(): Page.ReportFinding[] {
    const { texts } = this;
    const byHolder = new Map<PrincipalKey, Map<string, PermissionSource>>();
    const sourceOf = ({ holder, via, source: label }: Finding): Page.SourceAt => {
      const { sources } = this.audit.access.directly(holder);
      const source = getOrAdd(byHolder, holder, () => indexBy(sources, (each) => each.via + each.label)).get(
        via + label,
      );
      return source ? this.sourceAt(source) : this.sources.add({ label });
    };
    const resourcesOf = resourcesOfFindings(this.audit.table);
    return this.audit.findings.map((finding) => ({
      severity: texts.add(finding.severity),
      rule: texts.add(finding.rule),
      reason: texts.add(finding.reason),
      holder: this.principalAt(finding.holder),
      source: sourceOf(finding),
      permissions: this.textsAt(finding.permissions.map(describePermission)),
      resources: resourcesOf(finding).map(({ position }) => position),
      acknowledged: finding.acknowledged === undefined ? undefined : texts.add(finding.acknowledged),
    }));
  }

  private layerAt(layer: Layer): number {
    return getOrAdd(this.layerPositions, layer, () => {
      const cells = [...layer].map(([node, cell]) => [node.position, this.cellAt(cell)] as const);
      return this.layers.push(Object.fromEntries(cells)) - 1;
    });
  }

  private cellAt(cell: Cell): Page.CellAt {
    return this.cells.add(cell.map((right) => (right ? this.rightAt(right) : null)));
  }

  private rightAt(right: Right): Page.RightAt {
    const condition = conditionOf(right);
    return this.rights.add({
      paths: right.paths.map((path) => this.pathAt(path)),
      omitted: right.omitted || undefined,
      isAssumed: right.assumed || undefined,
      isPartial: right.isPartial || undefined,
      condition: condition === undefined ? undefined : this.texts.add(condition),
      caveats: right.caveats.length > 0 ? this.textsAt(right.caveats) : undefined,
    });
  }

  private pathAt(path: RightPath): Page.PathAt {
    const { access, table } = this.audit;
    const { source, actions, scope, isScopeIgnored } = path;
    const place = this.texts.add(describePlace(access, path));
    const start = [this.principalAt(source.holder), this.sourceAt(source), this.textsAt(actions), place] as const;
    const resource = isScopeIgnored ? undefined : table.tree.at(scope);
    return this.paths.add(resource ? [...start, resource.position] : start);
  }

  private sourceAt(source: PermissionSource): Page.SourceAt {
    const { origin, label, assumed } = source;
    return getOrAdd(this.sourcePositions, source, () =>
      this.sources.add({
        label,
        role: this.roles.roleOf(source),
        resource:
          origin.kind === 'grant' ? this.audit.table.tree.at(resourceScope(origin.resource))?.position : undefined,
        team: origin.kind === 'membership' ? this.principalAt(origin.team) : undefined,
        isAssumed: assumed || undefined,
      }),
    );
  }

  private principalAt(key: PrincipalKey): Page.PrincipalAt {
    const position = this.positions.get(key);
    if (position === undefined) throw new Error(`${key} is not among the report's principals.`);
    return position;
  }

  private textsAt(texts: readonly string[]): Page.TextAt[] {
    return texts.map((text) => this.texts.add(text));
  }
}
