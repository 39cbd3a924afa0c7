// npm runs this before it packs the project, and when another project installs it from git; both need a build.
// It also runs it on an install in the checkout, which does not. Plain JavaScript, since tsx may be absent then.
import { execFileSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import process from 'node:process';

const { npm_command: command, INIT_CWD: startedIn = '.' } = process.env;
if (command === 'pack' || command === 'publish' || !realpathSync(startedIn).startsWith(process.cwd())) {
  // Standard output is left to npm, whose callers read the tarball's name there.
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build-package.ts'], {
    stdio: ['ignore', 2, 2],
  });
}
