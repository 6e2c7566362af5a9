-- ARGV: how many requests to sample, and the milliseconds of work that call for one process.
-- Returns each live worker's name and version, the requests that no live worker can read, and thousandths of the
-- processes that the backlog could use.
local workers = {}
for i, name in ipairs(call('ZRANGE', WORKERS, now, '+inf', 'BYSCORE')) do
  workers[i] = {name, call('GET', RELEASE .. name) or '0.1.0'}  -- That release does not say.
end

local unreadable = 0
for revision = newest_revision() + 1, REVISION do
  for _, list in ipairs({RUSH, NORMAL, LONG_RUSH, LONG}) do
    unreadable = unreadable + call('LLEN', for_revision(list, revision))
  end
end

-- However long a request takes, it uses one process.
local sample, work, most = call('ZRANDMEMBER', BACKLOG, ARGV[1]), 0, tonumber(ARGV[2])
for _, key in ipairs(sample) do
  work = work + math.min(tonumber(call('HGET', REQUEST .. key, 'work')) or 1, most)
end
work = work * call('ZCARD', BACKLOG) / math.max(#sample, 1) + call('LLEN', RAW)
return {workers, unreadable, 1000 * work / most}
