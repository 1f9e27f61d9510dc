const ONE_PRIMARY = 'Redis__Url must name one primary, or an address that follows it';

/** Judges a server by what `INFO server` and `CLUSTER INFO` say, of which either may be missing. */
export function judgeRedis(info: string): { refusal?: string; warning?: string } {
  const value = (name: string): string | undefined => new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
  const mode = value('(?:redis|server)_mode');
  if (mode === 'sentinel') return { refusal: `${ONE_PRIMARY}: this is a Sentinel` };
  // A Cluster of one shard has every key in one place, and so works like a single server. Where its size is
  // hidden, the probe's metric has to tell. For its first two seconds a node gives its size as 1, even with no slots.
  const isOneShard = (value('cluster_size') ?? '1') === '1' && value('cluster_slots_assigned') !== '0';
  if (mode === 'cluster' && !isOneShard)
    return { refusal: `${ONE_PRIMARY}: this is a node of a Redis Cluster, which is not supported` };

  const version = value('redis_version') ?? '';
  const isOld = /^(?:[1-5]|6\.[01])\./.test(version);
  return isOld ? { warning: `Redis ${version} cannot share logouts among replicas: use 6.2 or later` } : {};
}
