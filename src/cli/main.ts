#!/usr/bin/env node
import { runCommandLine } from './program';

// A reader such as `head` may close the pipe early. That is no failure, and must not change the exit code.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  process.stderr.write(`grafana-rbac: cannot write the result: ${error.message}\n`);
  process.exitCode = 2;
});

void runCommandLine(process.argv.slice(2), (text) => process.stdout.write(text)).then((code) => {
  process.exitCode ??= code;
});
