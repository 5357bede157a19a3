import type { Overview, PrincipalOverview } from '../access/audit/overview';
import { describePrincipal } from '../model/principal';
import { Lines } from './terminal';

export function overviewText(overviews: readonly Overview[], colour = false): string {
  const lines = new Lines(colour);
  for (const overview of overviews) {
    lines.gap().add(0, `${overview.instance} (${overview.grafana})`, 'bold').gap();
    if (overview.principals.length === 0) lines.add(0, 'Nobody holds anything here.');
    for (const principal of overview.principals) addPrincipal(lines, principal);
    lines.gap();
    for (const { name, can } of overview.roles) {
      lines.add(0, `role ${name}`, 'bold');
      const texts = can?.map(({ text }) => `can ${text}`) ?? ['its permissions are not known'];
      for (const text of texts.length > 0 ? texts : ['gives nothing']) lines.add(1, text);
    }
    lines.section('Private, with no other grants', overview.private).section('Not seen', overview.unseen);
  }
  return lines.toString();
}

function addPrincipal(lines: Lines, overview: PrincipalOverview): void {
  const { principal, basicRole, grafanaAdmin, disabled, holds, added = [], removed = [] } = overview;
  const facts = [
    basicRole && `basic role ${basicRole}`,
    grafanaAdmin && 'Grafana Admin',
    disabled && 'disabled',
  ].filter(Boolean);
  lines.add(0, describePrincipal(principal) + (facts.length > 0 ? ` (${facts.join(', ')})` : ''), 'bold');
  for (const { text } of added) lines.add(1, `can also ${text}`);
  for (const { text } of removed) lines.add(1, `loses the right to ${text}`);
  for (const label of holds) lines.add(1, label);
}
