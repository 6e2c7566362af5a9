local function as_table(pairs_)
  local fields = {}
  for i = 1, #pairs_, 2 do
    fields[pairs_[i]] = pairs_[i + 1]
  end
  return fields
end

local function consumer_groups()
  local groups = {}
  for i, described in ipairs(call('EXISTS', RESULTS) == 1 and call('XINFO', 'GROUPS', RESULTS) or {}) do
    groups[i] = as_table(described)
  end
  return groups
end

-- The time and the number that make up a place in the stream.
local function parts_of(place)
  local time, number = string.match(place, '(%d+)-(%d+)')
  return tonumber(time), tonumber(number)
end

local function is_before(place, other)
  local time, number = parts_of(place)
  local other_time, other_number = parts_of(other)
  return time < other_time or (time == other_time and number < other_number)
end
