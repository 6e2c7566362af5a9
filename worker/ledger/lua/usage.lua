-- ARGV: how many requests to sample for the waiting work. Returns the fields of `Usage`, with -1 for what is not known.
-- Uses: groups, memory
local MOST_GROUPS, WORK_OF_A_RAW_MESSAGE = 50, 1

-- A running total would drift wherever a worker of an earlier release answers, so the work is sampled.
local sample, work = call('ZRANDMEMBER', BACKLOG, ARGV[1]), 0
for _, key in ipairs(sample) do
  local state = call('HMGET', REQUEST .. key, 'work', 'alone')
  work = work + (tonumber(state[1]) or (state[2] == '1' and 2000 or 1))
end
work = work * call('ZCARD', BACKLOG) / math.max(#sample, 1) + WORK_OF_A_RAW_MESSAGE * call('LLEN', RAW)

local lags = {}
for i, group in ipairs(consumer_groups()) do
  if i > MOST_GROUPS then
    break
  end
  -- Redis gives no lag once entries are deleted around a group's place. All that is kept then counts.
  local after = '(' .. group['last-delivered-id']
  local next_entry = call('XRANGE', RESULTS, after, '+', 'COUNT', 1)[1]
  local unread = not next_entry and 0 or tonumber(group.lag) or call('XLEN', RESULTS) - group.pending
  local oldest = group.pending > 0 and call('XPENDING', RESULTS, group.name)[2] or next_entry and next_entry[1]
  lags[i] = {group.name, unread + group.pending, oldest and now - parts_of(oldest) or 0}
end

local used, limit, maxmemory = memory()
local counts = call('HMGET', COUNTERS, 'refused:backlog', 'refused:memory', 'dropped')
return {used or -1, used and limit < math.huge and limit or -1, used and maxmemory > 0 and maxmemory or -1,
  tonumber(counts[1]) or 0, tonumber(counts[2]) or 0, tonumber(counts[3]) or 0, call('EXISTS', HELD_BACK), work, lags}
