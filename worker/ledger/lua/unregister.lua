-- ARGV: a layout's name. Returns the version that it had.
-- Uses: retiring
local old = call('HGET', LAYOUTS, ARGV[1])
if old then
  call('HDEL', LAYOUTS, ARGV[1])
  call('ZADD', RETIRED, now, old)
  free_unneeded_layouts()
end
return old
