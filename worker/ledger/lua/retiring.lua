-- Freeing the layout versions that were replaced or removed.
local MOST_LOOKED_AT = 1000  -- This bounds the time of one script.

-- Returns a function that tells whether an unanswered request may need a version that was retired at some time.
local function layout_needs()
  local oldest, needed = call('ZRANGE', BACKLOG, 0, MOST_LOOKED_AT, 'WITHSCORES'), {}
  for i = 1, #oldest, 2 do
    needed[call('HGET', REQUEST .. oldest[i], 'version') or ''] = true
  end
  -- A request uses a version that was current when it was accepted, so none of the rest needs one retired before that.
  local rest = #oldest > 2 * MOST_LOOKED_AT and tonumber(oldest[#oldest]) or math.huge
  return function(version, retired)
    return needed[version] or retired >= rest
  end
end

local function free_layout(version)
  call('DEL', LAYOUT .. version)
  call('ZREM', RETIRED, version)
end

-- A lent layout waits for requests that are still to come, so it is left to its retention.
local function free_unneeded_layouts()
  local retired, is_needed = call('ZRANGE', RETIRED, 0, MOST_LOOKED_AT, 'REV', 'WITHSCORES'), nil
  for i = 1, #retired, 2 do
    if string.sub(retired[i], 1, 5) ~= 'file-' then
      is_needed = is_needed or layout_needs()
      if not is_needed(retired[i], tonumber(retired[i + 1])) then
        free_layout(retired[i])
      end
    end
  end
end
