import type { Construct } from 'constructs';
import type { OrgRole } from '../catalog/names';
import type { PrincipalKey } from '../model/principal';
import { hasUnknown } from '../support/unknown';
import { quote } from '../support/words';
import type { Declarations } from './private/declarations';
import { Home } from './private/home';
import { Identity } from './private/identity';
import { Member } from './private/member';

export interface PrincipalReferenceOptions {
  /**
   * The basic role that it has in Grafana. Nothing sets it; it only lets answers about access be complete.
   * @default - not known
   */
  readonly basicRole?: OrgRole;
}

/** A person who is already in the organization. The provider cannot set a person's basic role. */
export class User extends Member {
  private readonly identity: Identity;
  private options: PrincipalReferenceOptions = {};

  private constructor(
    scope: Construct,
    id: string,
    readonly email: string,
  ) {
    super(scope, id);
    this.identity = new Identity(this, 'user', { name: email, owned: false });
  }

  /** The email must have the same case as in Grafana. */
  static fromEmail(scope: Construct, email: string, options: PrincipalReferenceOptions = {}): User {
    const home = Home.of(scope);
    const user = home.reference('User', email, (id) => new User(home.construct, id, email));
    user.options = user._mergeOptions(user.options, options);
    return user;
  }

  /** @internal */
  get _key(): PrincipalKey {
    return this.identity.key;
  }

  /** @internal */
  override _declare(declarations: Declarations): void {
    super._declare(declarations);
    declarations.checkProps(this.options, ['basicRole']);
    if (!this._key.includes('@') && !hasUnknown(this._key)) {
      declarations.warn(
        'not-an-email',
        `${quote(this.email)} does not look like an email. The provider does not look users up by login.`,
      );
    }
    this.identity.declare(declarations, { basicRole: this.options.basicRole });
  }
}
