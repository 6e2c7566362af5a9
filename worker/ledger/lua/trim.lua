-- Drop what is past its retention, and delivered results where memory is short.
-- ARGV: retention, the retention of dead letters.
-- Uses: groups, memory, dropping, retiring
local cutoff = now - ARGV[1]

local function trim_results()
  local keep_time, keep_number = math.max(cutoff, 0), 0
  for _, group in ipairs(consumer_groups()) do
    -- The first result that this group has not acknowledged, or not yet read.
    local id = group.pending > 0 and call('XPENDING', RESULTS, group.name)[2] or group['last-delivered-id']
    local time, number = parts_of(id)
    number = number + (group.pending > 0 and 0 or 1)
    if time < keep_time or (time == keep_time and number < keep_number) then
      keep_time, keep_number = time, number
    end
    for _, member in ipairs(call('XINFO', 'CONSUMERS', RESULTS, group.name)) do
      local consumer = as_table(member)
      if consumer.pending == 0 and consumer.idle > tonumber(ARGV[1]) then
        call('XGROUP', 'DELCONSUMER', RESULTS, group.name, consumer.name)
      end
    end
  end
  -- Only an approximate trim can be bounded. The exact one follows when little is left.
  local keep = string.format('%d-%d', keep_time, keep_number)
  if call('XTRIM', RESULTS, 'MINID', '~', keep, 'LIMIT', 100000) < 50000 then
    call('XTRIM', RESULTS, 'MINID', keep)
  end
end

local function forget_fetched()
  local oldest = call('LINDEX', FETCHED, 0)
  if oldest and parts_of(oldest) < cutoff then
    local places, old = call('LRANGE', FETCHED, 0, 19999), 1
    while old < #places and parts_of(places[old + 1]) < cutoff do
      old = old + 1
    end
    call('LTRIM', FETCHED, old, -1)
  end
end

local function drop_before(index, prefix, time)
  for _, name in ipairs(call('ZRANGE', index, '-inf', string.format('(%d', time), 'BYSCORE', 'LIMIT', 0, 100)) do
    call('UNLINK', prefix .. name)
    call('ZREM', index, name)
  end
end

free_unneeded_layouts()
if call('EXISTS', RESULTS) == 1 then
  trim_results()
  forget_fetched()
  -- Ahead of need, so that producers seldom wait for it.
  local used, limit = memory()
  if used and used > 0.9 * limit then
    drop_delivered(used - 0.85 * limit)
  end
end
-- A request uses a version that was current when it was accepted, so none needs one retired before that.
local oldest = tonumber(call('ZRANGE', BACKLOG, 0, 0, 'WITHSCORES')[2]) or now
drop_before(RETIRED, LAYOUT, math.min(cutoff, oldest))
drop_before(DEAD, LETTER, now - ARGV[2])
