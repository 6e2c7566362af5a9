-- Take back expired leases, bring expired requests forward and replace a vanished ticket.
-- Every worker runs this; none is in charge.
-- ARGV: worker, lease, the worker's version. Returns the number of leases taken back, the ticket next in line or '',
-- and whether work waits whose ticket an earlier release may take in vain.
local function worker_of(holder)
  return string.match(holder, '^(.*):%d+:%d+$') or holder
end

-- Nobody saw what killed this worker, so only a request that ran alone in it is blamed.
local function take_back(worker)
  local holders, held = {}, {}
  for _, holder in ipairs(call('ZUNION', 2, LEASES, LATER_LEASES)) do
    if worker_of(holder) == worker then
      holders[#holders + 1] = holder
      for _, key in ipairs(call('LRANGE', HELD .. holder, 0, -1)) do
        held[#held + 1] = call('EXISTS', REQUEST .. key) == 1 and key or nil
      end
    end
  end
  for _, key in ipairs(held) do
    if #held == 1 or call('HGET', REQUEST .. key, 'ran_alone') == worker then
      blame(key, 'lone_losses', MAX_LOSSES, '%d workers vanished while they ran only this request')
    else
      call('HSET', REQUEST .. key, 'alone', '1')
      call('HINCRBY', REQUEST .. key, 'shared_losses', 1)
    end
  end
  for _, holder in ipairs(holders) do
    release(holder)
  end
end

local expired = 0
for _, leases in ipairs({LEASES, LATER_LEASES}) do
  for _, holder in ipairs(call('ZRANGE', leases, '-inf', now, 'BYSCORE', 'LIMIT', 0, 100)) do
    expired = expired + 1
    if call('ZSCORE', leases, holder) then
      take_back(worker_of(holder))
    end
  end
end

-- Its first place in a list is left to be skipped, which is cheaper than finding it.
for _, key in ipairs(call('ZRANGE', EXPIRING, '-inf', now, 'BYSCORE', 'LIMIT', 0, 5000)) do
  if call('HGET', REQUEST .. key, 'verdict') == '' then
    call('HSET', REQUEST .. key, 'body', '', 'alone', '0', 'work', 0, 'verdict', 'expired')
    call('LPUSH', RUSH, key)
  end
  call('ZREM', EXPIRING, key)
end
keep_ticket()

local life = math.max(ARGV[2], 5000)
call('ZADD', WORKERS, now + life, ARGV[1])
call('ZREMRANGEBYSCORE', WORKERS, '-inf', now)
call('SET', RELEASE .. ARGV[1], ARGV[3], 'PX', life)
call('ZADD', REVISIONS, 'GT', now + life, REVISION)
-- A worker of 0.1.0 leaves the raw list alone while this names another.
call('SET', FIRST_INTAKE, ARGV[1], 'PX', life)
return {expired, call('LINDEX', TICKETS, -1) or '', call('EXISTS', readable(2, RUSH, NORMAL, LONG_RUSH, LONG))}
