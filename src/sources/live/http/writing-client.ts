import * as z from 'zod/mini';
import { pluralOf } from '../../../catalog/permission-lists';
import type { NotificationKind } from '../../../catalog/resource-kinds';
import { Client, segment } from './client';
import type { Connection } from './connection';
import { Transport } from './transport';

const DONE = z.object({ message: z.string() });

/** The one client that writes, and it can write one thing. Only `remove-default-grants` may import it. */
export class WritingClient extends Client {
  static lend<T>(connection: Connection, use: (client: WritingClient) => Promise<T>): Promise<T> {
    return Transport.lend(connection, (transport) => use(new WritingClient(connection, () => {}, transport)));
  }

  override inOrganization(orgId: number): WritingClient {
    return this.connection.auth === 'basic'
      ? new WritingClient(this.connection, this.progress, this.transport, orgId)
      : this;
  }

  /** The route for one role, since a server may take a list for the whole one. */
  async removeGrant(kind: NotificationKind, uid: string, role: 'Viewer' | 'Editor'): Promise<void> {
    await this.request(
      `/access-control/${pluralOf(kind)}/${segment(uid)}/builtInRoles/${role}`,
      DONE,
      {},
      { permission: '' },
    );
  }
}
