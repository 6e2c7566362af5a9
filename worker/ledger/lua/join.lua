-- ARGV: a consumer group, to be made if it is new. As a script this works in a full Redis, which only readers can empty.
local made = redis.pcall('XGROUP', 'CREATE', RESULTS, ARGV[1], '0', 'MKSTREAM')
if made.err and not string.find(made.err, 'BUSYGROUP') then
  return made
end
