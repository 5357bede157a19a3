import { Lazy, TerraformStack, type IResolveContext } from 'cdktf';
import type { Principal } from '../../../model/model';
import { principalName, type PrincipalKey, type PrincipalKind } from '../../../model/principal';
import { bareId, toExpression } from '../../../model/template';
import { hasUnknown, unknownValue } from '../../../support/unknown';
import { quote } from '../../../support/words';
import type { Declarations } from '../diagnostics/declarations';
import { claimOutput } from '../synthesis/cross-stack-outputs';
import type { DependsOnProps } from './depends-on';
import type { GrafanaConstruct } from './grafana-construct';

export interface OwnedPrincipalProps extends DependsOnProps {
  /** Its name in Grafana. */
  readonly name: string;
  /**
   * The name, or the names from the oldest, that it had in earlier deploys. It is then renamed in place, and keeps
   * its id and all it holds. Without this a new name deletes it and makes another.
   * @default - never renamed
   */
  readonly renamedFrom?: string | readonly string[];
  /**
   * Take over the one of this name that exists.
   * @default false
   */
  readonly adopt?: boolean;
}

export interface IdentityProps {
  readonly name: string;
  readonly owned: boolean;
  /** Given by the user, in place of a lookup by name. */
  readonly id?: string | number;
  readonly adopt?: boolean;
  readonly renamedFrom?: string | readonly string[];
  /** Asked late, since a later `from…` call may say so. */
  readonly isOptional?: () => boolean;
}

/** How a team, user or service account is known: to the model by its key, and to Terraform by its id. */
export class Identity {
  private idToken?: string;

  constructor(
    private readonly owner: GrafanaConstruct,
    private readonly kind: PrincipalKind,
    private readonly props: IdentityProps,
  ) {
    if (props.owned) owner._organization.ownedPrincipals.add(this);
  }

  static nameForId(id: string | number): string {
    return /^(\w+:)?\d+$/.test(String(id)) ? `#${/\d+$/.exec(String(id))?.[0]}` : String(id);
  }

  get key(): PrincipalKey {
    return `${this.kind}:${this.owner._resolve(this.props.name)}`;
  }

  get address(): (() => string) | undefined {
    return this.props.owned ? () => this.owner._organization.addresses.principal(this.key) : undefined;
  }

  /** A token for the numeric id. Lazy, since the object's owner may be declared later. */
  get id(): string {
    const produce = ({ scope }: IResolveContext): string => {
      const id = this.modelId();
      const { stack } = this.owner._organization.instance;
      if (!hasUnknown(id)) return id;
      if (TerraformStack.of(scope) !== stack) claimOutput(stack, toExpression(id), this.owner);
      return this.owner._token(toExpression(id));
    };
    return (this.idToken ??= Lazy.stringValue({ produce }));
  }

  /** The numeric id as the model has it. */
  modelId(): string {
    const { id, owned } = this.props;
    if (id === undefined) {
      // A reference to what the same stack owns must use that, since a lookup finds nothing before the first deploy.
      const organization = this.owner._organization;
      const form = { owned: owned || organization.owns(this.key), optional: this.props.isOptional?.() };
      return unknownValue(organization.addresses.principalId(this.key, form));
    }
    const given = this.owner._resolve(String(id));
    return hasUnknown(given) ? unknownValue(bareId(toExpression(given))) : given.replace(/^.*:/, '');
  }

  /** `reference` has the options of the `from…` calls. */
  declare(
    declarations: Declarations,
    fields: Partial<Principal>,
    reference: Pick<IdentityProps, 'renamedFrom'> = {},
  ): void {
    const { name, owned, adopt, id: given, renamedFrom = reference.renamedFrom ?? [] } = this.props;
    if (declarations.text(this.kind === 'user' ? 'email' : 'name', name) === '') return;
    const key = this.key;
    const id = this.modelId();
    if (!hasUnknown(id) && !/^[1-9]\d*$/.test(id))
      declarations.error('invalid-id', `${quote(String(given))} is not a numeric id. For a name, use fromName().`);
    const formerNames = [renamedFrom].flat().map((former) => declarations.text('renamedFrom', former));
    const canTryNames = this.kind === 'team' && this.owner._organization.addresses.listsTeams;
    if (adopt && formerNames.length > 0 && !canTryNames) {
      declarations.error(
        'adopted-and-renamed',
        'It cannot be adopted and renamed at once. Adopt it under the name it has, then take "adopt" out and rename it.',
      );
    }
    declarations.organization.principals.push({
      key,
      id,
      owned,
      adopt,
      byId: given !== undefined,
      optional: this.props.isOptional?.() || undefined,
      formerNames: formerNames.length > 0 ? formerNames.filter((former) => former !== principalName(key)) : undefined,
      place: declarations.place,
      ...fields,
    });
  }
}
