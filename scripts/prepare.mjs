// npm runs this before it packs the project or installs it from git, and both need a build. It also
// runs it after `npm ci` in a checkout, which does not.
import { execSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { join, sep } from 'node:path';

const root = realpathSync(join(import.meta.dirname, '..'));
const { INIT_CWD = root, npm_command: command, npm_config_global: isGlobal } = process.env;

function needsBuild() {
  // npm 10 runs this for `npm pack` even when told not to.
  if (process.env.npm_config_ignore_scripts === 'true') return false;
  if (command === 'exec' && existsSync(join(root, 'out'))) return false;
  const startedHere = (realpathSync(INIT_CWD) + sep).startsWith(root + sep);
  const installsTools = ['ci', 'install', 'update', 'rebuild'].includes(command);
  return !(startedHere && installsTools && isGlobal !== 'true');
}

// A global install would send the build's own tools to the global folder.
const env = {
  ...process.env,
  npm_config_global: 'false',
  npm_config_location: 'project',
  npm_config_dry_run: 'false',
};
delete env.npm_config_prefix;

// Standard output is kept clear for `npm pack --json`.
const run = (line) => execSync(line, { cwd: root, env, stdio: ['ignore', 2, 2] });

if (needsBuild()) {
  if (!existsSync(join(root, 'node_modules/next'))) run('npm ci --include=dev --ignore-scripts');
  run('npm run build');
}
