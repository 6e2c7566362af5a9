-- Finding the results that have been delivered, and dropping them before their time. Needs groups.lua.
local MOST_PENDING = 100

-- Each group has read all up to `last`, and acknowledged all but those in `pending`.
local function acknowledged_entries(groups)
  local last, pending, from = nil, {}, '-'
  for _, group in ipairs(groups) do
    local own = call('XPENDING', RESULTS, group.name, '-', '+', MOST_PENDING)
    for _, each in ipairs(own) do
      pending[each[1]] = true
    end
    local known = #own == MOST_PENDING and own[#own][1] or group['last-delivered-id']
    last = (not last or is_before(known, last)) and known or last
  end
  return function()
    local entry = call('XRANGE', RESULTS, from, last, 'COUNT', 1)[1]
    from = entry and '(' .. entry[1]
    return entry and not pending[entry[1]] and entry
  end
end

local function fetched_entries()
  local places, next_one, read = {}, 1, 0
  return function()
    if next_one > #places then
      places, next_one = call('LRANGE', FETCHED, read, read + 99), 1
      read = read + #places
    end
    local place = places[next_one]
    next_one = next_one + 1
    return place and (call('XRANGE', RESULTS, place, place)[1] or false)
  end
end

-- The oldest delivered results, about so many bytes of them, to make room for a message. It changes nothing.
-- The two sources above give an entry, false for one to pass over, or nil at the end.
local function find_delivered(bytes, message_size)
  local most = math.min(5000 + message_size / 100, 200000)  -- This bounds the time of one script.
  local groups = consumer_groups()
  local next_entry = #groups > 0 and acknowledged_entries(groups) or fetched_entries()
  local found = {bytes = 0, by_id = #groups == 0}
  while found.bytes < bytes and #found < most do
    local entry = next_entry()
    if entry == nil then
      break
    end
    local size = entry and #entry[2][2] + #entry[2][4] or 0
    found[#found + 1], found.bytes = {place = entry and entry[1], size = size}, found.bytes + size
  end
  return found
end

-- Drop about so many bytes of what was found. Returns whether any result went.
local function drop_found(found, bytes)
  local passed, dropped = 0, 0
  while bytes > 0 and passed < #found do
    passed = passed + 1
    local each = found[passed]
    bytes, dropped = bytes - each.size, dropped + (each.place and call('XDEL', RESULTS, each.place) or 0)
  end
  if found.by_id and passed > 0 then
    call('LTRIM', FETCHED, passed, -1)
  end
  if dropped > 0 then
    call('HINCRBY', COUNTERS, 'dropped', dropped)
  end
  return dropped > 0
end

local function drop_delivered(bytes)
  return drop_found(find_delivered(bytes, 0), bytes)
end
