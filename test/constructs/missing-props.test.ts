import * as library from 'cdktf-grafana-rbac';
import { expect, test } from 'vitest';
import { newInstance } from '../helpers';

const { Team, ServiceAccount, Folder, CustomRole, BasicRole, AlertingFolderRole, NotificationRole } = library;

test.each([Team, ServiceAccount, Folder, CustomRole, BasicRole, AlertingFolderRole, NotificationRole])(
  '$name without properties is refused at its line, and leaves nothing behind',
  (Class: any) => {
    const { grafana, app } = newInstance();
    for (const props of [undefined, null, 'sre'])
      expect(() => new Class(grafana, 'X', props)).toThrow(/missing-props.test.ts:\d+: "X": the third argument/);
    expect(() => app.synth()).not.toThrow();
  },
);
