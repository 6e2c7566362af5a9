-- ARGV: an id, then its error result in JSON and in MessagePack. Returns cancelled, answered or unknown.
-- Uses: publishing
local DEFAULT_RETENTION = 86400000
local key = ARGV[1]
local state = call('HMGET', REQUEST .. key, 'encoding', 'priority', 'verdict', 'revision')
if not state[1] and call('EXISTS', ANSWERED .. key, CANCELLED .. key) == 2 then
  return 'cancelled'  -- The first reply may have been lost.
end
if state[3] ~= '' then  -- One with a verdict has its answer, though no worker has published it yet.
  return (state[1] or call('EXISTS', ANSWERED .. key) == 1) and 'answered' or 'unknown'
end
local retention = call('HGET', LIMITS, 'retention') or DEFAULT_RETENTION
publish(key, state[1] == 'json' and ARGV[2] or ARGV[3], retention)
call('SET', CANCELLED .. key, 1, 'PX', retention)
call('ZREM', EXPIRING, key)
if call('LREM', for_revision(state[2] == 'rush' and LONG_RUSH or LONG, state[4]), 1, key) == 0 then
  call('LREM', waiting_list(state[2], state[4]), 1, key)
end
return 'cancelled'
