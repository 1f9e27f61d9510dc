import { spawnSync } from 'node:child_process';

const TOOLS = {
  java: { user: 'Keycloak', from: 'Java 17 or later', apt: 'default-jre-headless', brew: 'openjdk' },
  mvn: { user: 'Keycloak', from: 'Maven', apt: 'maven', brew: 'maven' },
  pip3: { user: 'OpenBao', from: 'Python 3.10 or later', apt: 'python3-pip', brew: 'python' },
  'redis-server': { user: 'The stack', from: 'Redis 7 or later', apt: 'redis-server', brew: 'redis' },
  openssl: { user: 'The private CA', from: 'OpenSSL 3', apt: 'openssl', brew: 'openssl' },
};

export type Tool = keyof typeof TOOLS;

export function isInstalled(command: string): boolean {
  const flag = command === 'openssl' ? 'version' : '--version';
  return spawnSync(command, [flag], { timeout: 60_000 }).status === 0;
}

/** Names every missing tool at once, each with the command that installs it. */
export function requireTools(tools: Tool[]): void {
  const lines = tools
    .filter((tool) => !isInstalled(tool))
    .map((tool) => {
      const { user, from, apt, brew } = TOOLS[tool];
      return `${user} needs ${tool}, from ${from}. Install it with "sudo apt-get install ${apt}" or "brew install ${brew}".`;
    });
  if (lines.length > 0) throw new Error(lines.join('\n'));
}
