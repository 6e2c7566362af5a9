-- ARGV: name, then version and layout; without those two the name is removed. Returns the old version.
local old = call('HGET', LAYOUTS, ARGV[1])
if old then
  call('ZADD', RETIRED, now, old)
end
if ARGV[2] then
  call('SET', LAYOUT .. ARGV[2], ARGV[3])
  call('HSET', LAYOUTS, ARGV[1], ARGV[2])
  call('ZREM', RETIRED, ARGV[2])
else
  call('HDEL', LAYOUTS, ARGV[1])
end
return old
