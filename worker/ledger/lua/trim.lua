-- Drop what is past its retention. ARGV: retention, the retention of dead letters.
local cutoff = now - ARGV[1]

local function as_table(pairs_)
  local fields = {}
  for i = 1, #pairs_, 2 do
    fields[pairs_[i]] = pairs_[i + 1]
  end
  return fields
end

local function trim_results()
  local keep_time, keep_number = math.max(cutoff, 0), 0
  for _, described in ipairs(call('XINFO', 'GROUPS', RESULTS)) do
    local group = as_table(described)
    -- The first result that this group has not acknowledged, or not yet read.
    local id = group.pending > 0 and call('XPENDING', RESULTS, group.name)[2] or group['last-delivered-id']
    local time, number = string.match(id, '(%d+)-(%d+)')
    time, number = tonumber(time), tonumber(number) + (group.pending > 0 and 0 or 1)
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

local function drop_before(index, prefix, time)
  for _, name in ipairs(call('ZRANGE', index, '-inf', string.format('(%d', time), 'BYSCORE', 'LIMIT', 0, 100)) do
    call('UNLINK', prefix .. name)
    call('ZREM', index, name)
  end
end

if call('EXISTS', RESULTS) == 1 then
  trim_results()
end
-- A request uses a version that was current when it was accepted, so none needs one retired before that.
local oldest = tonumber(call('ZRANGE', BACKLOG, 0, 0, 'WITHSCORES')[2]) or now
drop_before(RETIRED, LAYOUT, math.min(cutoff, oldest))
drop_before(DEAD, LETTER, now - ARGV[2])
