import { judgeRedis } from './redis.rules';

describe('a Cluster node', () => {
  it.each([
    ['that has just started, with no slots', 'cluster_size:1\r\ncluster_slots_assigned:0', true],
    ['with no slots', 'cluster_size:0\r\ncluster_slots_assigned:0', true],
    ['among three shards', 'cluster_size:3\r\ncluster_slots_assigned:16384', true],
    ['that is the only shard', 'cluster_size:1\r\ncluster_slots_assigned:16384', false],
    ['that hides its size', '', false],
  ])('%s is refused or not', (_, info, isRefused) => {
    expect('refusal' in judgeRedis(`redis_version:7.0.15\r\nredis_mode:cluster\r\n${info}`)).toBe(isRefused);
  });
});
