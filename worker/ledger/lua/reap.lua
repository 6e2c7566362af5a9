-- Take back expired leases and replace a vanished ticket. Every worker runs this; none is in charge.
-- ARGV: worker, lease. Returns the number of leases taken back, and the ticket next in line or ''.
local expired = call('ZRANGE', LEASES, '-inf', now, 'BYSCORE', 'LIMIT', 0, 100)
for _, holder in ipairs(expired) do
  -- Nobody saw what killed this worker. Its requests go on one by one, and only one held alone is suspect.
  local held = call('LRANGE', HELD .. holder, 0, -1)
  if #held == 1 then
    blame(held[1], 'losses', MAX_LOSSES, '%d workers vanished while they held only this request')
  end
  for _, key in ipairs(held) do
    if call('EXISTS', REQUEST .. key) == 1 then
      call('HSET', REQUEST .. key, 'alone', '1')
    end
  end
  release(holder)
end
keep_ticket()

call('ZADD', WORKERS, now + math.max(ARGV[2], 5000), ARGV[1])
call('ZREMRANGEBYSCORE', WORKERS, '-inf', now)
return {#expired, call('LINDEX', TICKETS, -1) or ''}
