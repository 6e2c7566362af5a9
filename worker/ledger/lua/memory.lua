-- The memory limit, and making room under it. Needs groups.lua.
local MOST_DROPPED, MOST_PENDING = 5000, 100  -- These bound the time of one script.

-- The bytes in use, those at which new work stops, and Redis's own limit. Nothing where INFO does not tell.
local function memory(own_limit)
  local info = redis.pcall('INFO', 'memory')
  local used = type(info) == 'string' and tonumber(string.match(info, 'used_memory:(%d+)'))
  if not used then
    return nil
  end
  local limit = tonumber(own_limit) or tonumber(call('HGET', LIMITS, 'memory')) or math.huge
  local maxmemory = tonumber(string.match(info, '\nmaxmemory:(%d+)')) or 0
  -- Results need memory too, so refusing starts well before Redis itself would.
  return used, maxmemory > 0 and math.min(limit, 0.7 * maxmemory) or limit, maxmemory
end

local function drop(entry)
  call('XDEL', RESULTS, entry[1])
  return #entry[2][2] + #entry[2][4]
end

-- Each group has read all up to `last`, and acknowledged all but those in `pending`.
local function drop_acknowledged(groups, bytes)
  local last, pending = nil, {}
  for _, group in ipairs(groups) do
    local own = call('XPENDING', RESULTS, group.name, '-', '+', MOST_PENDING)
    for _, each in ipairs(own) do
      pending[each[1]] = true
    end
    local known = #own == MOST_PENDING and own[#own][1] or group['last-delivered-id']
    last = (not last or is_before(known, last)) and known or last
  end
  local dropped, from = 0, '-'
  while bytes > 0 and dropped < MOST_DROPPED do
    local entry = call('XRANGE', RESULTS, from, last, 'COUNT', 1)[1]
    if not entry then
      break
    end
    from = '(' .. entry[1]
    if not pending[entry[1]] then
      bytes, dropped = bytes - drop(entry), dropped + 1
    end
  end
  return dropped
end

local function drop_fetched(bytes)
  local dropped = 0
  for _ = 1, MOST_DROPPED do
    local place = bytes > 0 and call('LPOP', FETCHED)
    if not place then
      break
    end
    local entry = call('XRANGE', RESULTS, place, place)[1]
    if entry then
      bytes, dropped = bytes - drop(entry), dropped + 1
    end
  end
  return dropped
end

-- Drop about so many bytes of the results that have been delivered, oldest first. Returns whether any went.
local function drop_delivered(bytes)
  local groups = consumer_groups()
  local dropped = #groups > 0 and drop_acknowledged(groups, bytes) or drop_fetched(bytes)
  if dropped > 0 then
    call('HINCRBY', COUNTERS, 'dropped', dropped)
  end
  return dropped > 0
end

-- As `memory`, after making room for so many bytes, if that is needed and can be done.
local function memory_with_room(bytes, own_limit)
  local used, limit, maxmemory = memory(own_limit)
  for _ = 1, 4 do
    if not used or used + bytes <= limit or bytes > limit or not drop_delivered(used + bytes - 0.95 * limit) then
      break
    end
    used = memory(own_limit)
  end
  return used, limit, maxmemory
end
