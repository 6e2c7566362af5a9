-- The fields of `Status`, with the age in milliseconds.
local oldest = tonumber(call('ZRANGE', BACKLOG, 0, 0, 'WITHSCORES')[2]) or now
local raw, rush = call('LLEN', RAW), 0
for _, list in ipairs({readable(1, RUSH, LONG_RUSH)}) do
  rush = rush + call('LLEN', list)
end
return {call('ZCARD', BACKLOG) + raw, raw, rush, now - oldest,
  call('XLEN', RESULTS), call('ZCARD', DEAD), call('ZCOUNT', WORKERS, now, '+inf')}
