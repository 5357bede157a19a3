import { execFileSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, join, resolve } from 'node:path';

// Projects outside the checkout, with this package from a tarball and its dependencies from the npm registry.

/** A user's environment: nothing of the npm script and the test runner that started this, and no real Grafana. */
const ENVIRONMENT = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_PATH|VITEST|GRAFANA_|FORCE_COLOR)/i.test(name),
    ),
  ),
  PATH: process.env
    .PATH!.split(delimiter)
    .filter((directory) => directory !== resolve('node_modules/.bin'))
    .join(delimiter),
  CI: 'true',
  NO_COLOR: '1',
  CHECKPOINT_DISABLE: '1',
  DISABLE_VERSION_CHECK: '1',
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

export class Project {
  readonly env: Record<string, string> = { ...ENVIRONMENT };

  constructor(readonly directory: string) {
    mkdirSync(directory, { recursive: true });
  }

  /** Runs a line as a user would type it. */
  attempt(line: string): { code: number | null; stdout: string; stderr: string } {
    const options = { cwd: this.directory, env: this.env, shell: true, encoding: 'utf8', maxBuffer: 1e8 } as const;
    const { status, stdout, stderr } = spawnSync(line, options);
    return { code: status, stdout, stderr };
  }

  /** The standard output of a line that must succeed. */
  run(line: string): string {
    const { code, stdout, stderr } = this.attempt(line);
    if (code !== 0) throw new Error(`${line} failed:\n${stdout}${stderr}`);
    return stdout;
  }

  has(file: string): boolean {
    return existsSync(join(this.directory, file));
  }

  read(file: string): string {
    return readFileSync(join(this.directory, file), 'utf8');
  }

  write(file: string, text: string): void {
    writeFileSync(join(this.directory, file), text);
  }

  /** Installs Node 24 here, and runs every later line on it. */
  useNode24(): void {
    this.run('npm install --save-dev node@24');
    this.env.PATH = [join(this.directory, 'node_modules/node/bin'), this.env.PATH].join(delimiter);
  }
}

/** A scratch directory for one test file. It builds in a copy of the checkout, since files run side by side. */
export class Workspace {
  private readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'grafana-rbac-package-')));

  project(name: string): Project {
    return new Project(join(this.root, name));
  }

  /** The files as they are now, committed or not, and not built. */
  checkout(name: string): Project {
    const checkout = this.project(name);
    const files = execFileSync('git', ['ls-files', '-zco', '--exclude-standard'], { encoding: 'utf8' }).split('\0');
    for (const file of files.filter((each) => existsSync(each) && !/^(test\/|node_modules)/.test(each)))
      cpSync(file, join(checkout.directory, file));
    symlinkSync(realpathSync('node_modules'), join(checkout.directory, 'node_modules'));
    return checkout;
  }

  /** The path of the tarball. */
  pack(): string {
    const name = this.checkout('packed-checkout').run('npm pack --silent --pack-destination ..');
    return join(this.root, name.trim().split('\n').at(-1)!);
  }

  remove(): void {
    // npx keeps an install for each tarball's path, and this one never comes again.
    const installs = join(this.project('.').run('npm config get cache').trim(), '_npx');
    for (const name of existsSync(installs) ? readdirSync(installs) : []) {
      const manifest = join(installs, name, 'package.json');
      if (existsSync(manifest) && readFileSync(manifest, 'utf8').includes(basename(this.root)))
        rmSync(join(installs, name), { recursive: true });
    }
    rmSync(this.root, { recursive: true, force: true });
  }
}
