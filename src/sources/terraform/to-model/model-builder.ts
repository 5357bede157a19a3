import { placeKey, type PlaceHolder } from '../../../model/comparison';
import type { InstanceManifest } from '../../../model/manifest';
import { resourceKey } from '../../../model/merge';
import { ensureOrganization, type AccessModel, type Principal, type Resource } from '../../../model/model';
import { idRangeOfKind, type PrincipalKey, type PrincipalKind } from '../../../model/principal';
import { getOrAdd, groupBy } from '../../../support/collections';
import type { Block } from '../syntax/block';
import { plainId, References, unnamedKey, type LocatedPrincipal } from './references';

/** A model in the making, with the blocks that it is read from. */
export class ModelBuilder {
  readonly references: References;
  readonly places = new Map<string, Block>();
  private readonly byType: ReadonlyMap<string, Block[]>;
  private readonly principals = new Map<string, LocatedPrincipal>();
  private readonly resources = new Map<string, Resource>();

  constructor(
    readonly model: AccessModel,
    readonly manifest: InstanceManifest | undefined,
    blocks: readonly Block[],
  ) {
    this.references = new References(blocks);
    this.byType = groupBy(blocks, ({ type, isData }) => (isData ? `data.${type}` : type));
  }

  /** Types of data sources start with `data.`. */
  blocks(...types: string[]): Block[] {
    return types.flatMap((type) => this.byType.get(type) ?? []);
  }

  orgOf(block: Block): number {
    return block.orgId ?? this.model.defaultOrgId;
  }

  /** Records the block that says something, for a review to name. */
  place(block: Block, holder: PlaceHolder, via: string, orgId = this.orgOf(block)): void {
    const key = placeKey(orgId, holder, via);
    if (!block.forgotten || !this.places.has(key)) this.places.set(key, block);
  }

  existing(orgId: number, key: PrincipalKey): LocatedPrincipal | undefined {
    return this.principals.get(`${orgId} ${key}`);
  }

  principal(orgId: number, key: PrincipalKey): LocatedPrincipal {
    return getOrAdd(this.principals, `${orgId} ${key}`, () => {
      const principal: Principal = { key };
      ensureOrganization(this.model, orgId).principals.push(principal);
      return { principal, orgId };
    });
  }

  /** The holder that an id stands for. Undefined for "nobody", however the provider spells that. */
  holder(orgId: number, kind: PrincipalKind, value: string | undefined): PrincipalKey | undefined {
    const range = idRangeOfKind(kind);
    const given = plainId(value);
    if (given === undefined) return undefined;
    const id = plainId(this.references.resolve(given)) ?? given;
    const known = this.references.principalAt(given, range) ?? this.references.principalAt(id, range);
    const located = this.principal(orgId, known?.principal.key ?? unnamedKey(kind, id));
    if (!known) this.references.register(located, id);
    located.principal.id ??= known?.principal.id ?? id;
    return located.principal.key;
  }

  resource(orgId: number, kind: Resource['kind'], uid: string): Resource {
    return getOrAdd(this.resources, `${orgId} ${resourceKey({ kind, uid })}`, () => {
      const resource = { kind, uid, grants: [], exclusive: false };
      ensureOrganization(this.model, orgId).resources.push(resource);
      return resource;
    });
  }
}
