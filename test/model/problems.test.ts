import { expect, test } from 'vitest';
import { parsePermission } from '../../src/catalog/permission';
import { checkServer } from '../../src/model/checks/check-server';
import { formatProblem, Problems } from '../../src/model/checks/problem';
import { emptyModel } from '../../src/model/model';

function errorsOf(permissions: string[], pulled?: true) {
  const role = { name: 'r', orgId: 1, owned: true, place: 'here', permissions: permissions.map(parsePermission) };
  const target = { version: '13.0', edition: 'enterprise', pulled } as const;
  const [model, problems] = [emptyModel({ name: 'grafana', source: 'code', target, roles: [role] }), new Problems()];
  checkServer([model], model, problems);
  return problems.errors;
}

test('the problems of one place differ in code or subject', () => {
  expect(errorsOf(['a:b', 'c:d', 'folders:read', 'folders:read teams:*'])).toMatchObject([
    { place: 'here', code: 'no-such-action', subject: 'a:b' },
    { place: 'here', code: 'no-such-action', subject: 'c:d' },
    { place: 'here', code: 'scope-needed', subject: 'folders:read' },
    { place: 'here', code: 'wrong-scope', subject: 'folders:read teams:*' },
  ]);
});

test('advice stands apart from the message, and is printed after it', () => {
  const [problem] = errorsOf(['reports:create'], true);
  expect(problem!.message).toBe('"reports:create" is not a Grafana 13.0 action.');
  expect(formatProblem(problem!)).toBe(
    'here: "reports:create" is not a Grafana 13.0 action. The pulled catalog does not have it. ' +
      'If your server has it, declare it: grafana.declareAction("reports:create").',
  );
});
