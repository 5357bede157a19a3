import type { Principal } from '../../../model/model';
import { idRangeOf, type IdRange, type PrincipalKey, type PrincipalKind } from '../../../model/principal';
import { kindCreatedBy } from '../../../model/provider-kinds';
import { indexBy } from '../../../support/collections';
import { expressionOf, hasUnknown, replaceUnknown, unknownValue } from '../../../support/unknown';
import { text, type Block } from '../syntax/block';
import { parseReference } from '../syntax/expression';

export interface LocatedPrincipal {
  readonly principal: Principal;
  readonly orgId: number;
}

/** An id without its organization or stack prefix. `0` means nobody. */
export function plainId(id: string | undefined): string | undefined {
  const plain = id === undefined || hasUnknown(id) ? id : id.slice(id.indexOf(':') + 1);
  return plain === '0' ? undefined : plain;
}

/** Follows references between the blocks of one side. */
export class References {
  private readonly blocks: ReadonlyMap<string, Block>;
  private readonly byId = new Map<string, LocatedPrincipal>();
  private readonly byExpression = new Map<string, LocatedPrincipal>();
  private readonly byUid = new Map<string, LocatedPrincipal>();
  private readonly byAddress = new Map<string, LocatedPrincipal>();

  constructor(blocks: readonly Block[]) {
    this.blocks = indexBy(blocks, ({ address }) => address);
  }

  /** Makes a principal findable by its id, and by the address of its block. */
  register(located: LocatedPrincipal, id: string | undefined, address?: string): void {
    if (address !== undefined) this.byAddress.set(address, located);
    if (located.principal.uid !== undefined) this.byUid.set(located.principal.uid, located);
    const expression = id === undefined ? undefined : expressionOf(id);
    if (expression !== undefined) this.byExpression.set(expression, located);
    else if (id !== undefined) this.byId.set(`${idRangeOf(located.principal.key)} ${id}`, located);
  }

  principalAt(id: string, range: IdRange): LocatedPrincipal | undefined {
    const expression = expressionOf(id);
    if (expression === undefined) return this.byId.get(`${range} ${id}`);
    const { address, attribute } = parseReference(expression);
    const found =
      this.byExpression.get(expression) ??
      (/^(team_|user_)?id$/.test(attribute) ? this.byAddress.get(address) : undefined);
    return found && idRangeOf(found.principal.key) === range ? found : undefined;
  }

  /** Between two outputs, a team's invented id stands for its uid too. */
  teamWithUid(uid: string): Principal | undefined {
    const { address, attribute } = parseReference(expressionOf(uid));
    const found =
      this.byUid.get(uid) ?? (attribute === 'team_uid' ? this.byAddress.get(address) : this.principalAt(uid, 'team'));
    return found?.principal;
  }

  /** The block whose attribute the text is a placeholder for. */
  blockAt(value: string): Block | undefined {
    return this.blocks.get(addressBehind(value) ?? '');
  }

  /** Puts in what another block says about a placeholder. */
  resolve(value: string): string {
    return replaceUnknown(value, (expression) => {
      const id = this.byExpression.get(expression)?.principal.id;
      if (id !== undefined) return id;
      const { address, attribute, isBareId } = parseReference(expression);
      const found = text(this.blocks.get(address)?.values[attribute]);
      return isBareId ? plainId(found) : found;
    });
  }

  /** The uid that a value gives for a folder, dashboard or data source, whose id names the same thing. */
  resourceUid(value: string): string {
    const owner = this.blockAt(value);
    const isObject = owner && kindCreatedBy(owner.type) !== undefined;
    const uid = isObject ? (text(owner.values.uid) ?? unknownValue(`${owner.address}.uid`)) : value;
    return this.resolve(uid).replace(/^\d+:/, '');
  }

  text(value: unknown): string | undefined {
    const given = text(value);
    return given && this.resolve(given);
  }
}

/** The address of the block whose attribute, or bare id, the text is a placeholder for. */
export function addressBehind(value: string): string | undefined {
  return parseReference(expressionOf(value)).address || undefined;
}

/** A principal that is known only by its id. */
export function unnamedKey(kind: PrincipalKind, id: string): PrincipalKey {
  return `${kind}:${hasUnknown(id) ? id : `#${id}`}`;
}
