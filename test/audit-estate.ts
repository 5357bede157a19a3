import {
  AlertingFolderRole,
  CustomRole,
  DataSource,
  FixedRole,
  Folder,
  ServiceAccount,
  Team,
  User,
} from 'cdktf-grafana-rbac';
import type { Declare } from './helpers';

/** One of each thing that an audit must qualify: inherited, assumed, conditional, unknown and unseen. */
export const mixedEstate: Declare = (grafana) => {
  const ann = User.fromEmail(grafana, 'ann@example.com', { basicRole: 'None' });
  const pay = new Team(grafana, 'Pay', { name: 'pay', members: [ann], admins: [] });
  const payments = new Folder(grafana, 'Payments', { uid: 'payments', title: 'Payments', private: true });
  const cards = new Folder(grafana, 'Cards', { uid: 'cards', title: 'Cards', parent: payments });
  new Folder(grafana, 'Lobby', { uid: 'lobby', title: 'Lobby' });
  payments.grant('Edit', pay);
  DataSource.fromUid(grafana, 'mimir');
  new CustomRole(grafana, 'Opener', {
    name: 'custom:opener',
    permissions: [{ action: 'folders:read', scope: cards.scope }],
  }).assignTo(Team.fromName(grafana, 'finance'));
  CustomRole.fromName(grafana, 'theirs').assignTo(Team.fromName(grafana, 'vendor'));
  FixedRole.fromName(grafana, 'fixed:users:writer').assignTo(Team.fromName(grafana, 'helpdesk'));
  new ServiceAccount(grafana, 'Idle', { name: 'idle' });
};

/** Each team silences the alerts of its own folder, and sre those of all. */
export const manyTeams =
  (size: number): Declare =>
  (grafana) => {
    for (let index = 0; index < size; index++) {
      const folder = new Folder(grafana, `Folder${index}`, { uid: `f${index}`, title: `Area ${index}`, private: true });
      const holders = [`t${index}`, 'sre'].map((name) => Team.fromName(grafana, name));
      new AlertingFolderRole(grafana, `Role${index}`, { folder, access: 'silence' }).assignTo(...holders);
    }
  };
