-- The fields of `Status`, with the age in milliseconds.
local oldest = tonumber(call('ZRANGE', BACKLOG, 0, 0, 'WITHSCORES')[2]) or now
local raw = call('LLEN', RAW)
return {call('ZCARD', BACKLOG) + raw, raw, call('LLEN', RUSH) + call('LLEN', LONG_RUSH), now - oldest,
  call('XLEN', RESULTS), call('ZCARD', DEAD), call('ZCOUNT', WORKERS, now, '+inf')}
