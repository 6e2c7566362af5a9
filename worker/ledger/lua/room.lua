-- Whether new data fits under the memory limit. Needs groups.lua, memory.lua and dropping.lua.
--
-- Redis holds up to three copies of a command while it runs, so memory cannot be read beside a large message. Such a
-- message is first left out, with ARGV[2] as 'ask' and its size. The script then refuses it, or returns a reading of
-- the memory, which comes back as ARGV[2] with the message. ARGV[2] is '' otherwise, and ARGV[1] the producer's own limit.
local asked_size = tonumber(string.match(ARGV[2], '^ask (%d+)'))
local room = {taken = 0}

-- Redis refuses to grow past `maxmemory` only at a script's first write. Neither of these two changes anything.
local is_full = type(redis.pcall('LPUSHX', WAKE, '')) == 'table'
call('DEL', WAKE)

-- jemalloc has four sizes to each doubling.
local function allocated(size)
  if size < 2^16 or not string.find(room.info, 'mem_allocator:jemalloc', 1, true) then
    return size
  end
  local step = 2^(select(2, math.frexp(size)) - 3)
  return math.ceil(size / step) * step
end

local function stored_so_far()
  return tonumber(call('HGET', COUNTERS, 'stored')) or 0
end

-- `sent` is the bytes of the messages in this call.
local function measure_room(sent)
  local used, limit, _, info = memory(ARGV[1])
  if used then
    used = used - sent
    if tonumber(ARGV[2]) then
      used = math.max(math.min(used, ARGV[2] + stored_so_far()), used - 3 * sent)
    end
  end
  room.used, room.limit, room.info, room.sent = used or 0, limit or math.huge, info or '', asked_size or sent
  if is_full and figure(room.info, 'maxmemory') == 0 then
    room.limit, room.is_blind = math.min(room.limit, room.used), true
  end
  -- Making a little more room than is needed spares the next calls the search.
  room.goal = room.is_blind and room.limit - 2^18 or 0.95 * room.limit
end

-- What a later call may pass as ARGV[2]. It allows for what others store in between.
local function reading()
  return room.used - stored_so_far()
end

-- Whether waiting cannot help, since only the server itself and the registered layouts would be left.
local function never_fits(size)
  if room.is_blind then
    return tonumber(ARGV[2]) and call('EXISTS', BACKLOG, RAW) + call('XLEN', RESULTS) == 0
  end
  if not room.lasting then
    room.lasting = figure(room.info, 'used_memory_startup')
    for _, version in ipairs(call('HVALS', LAYOUTS)) do
      room.lasting = room.lasting + allocated(call('STRLEN', LAYOUT .. version))
    end
  end
  -- Connections and scripts take some too, and a message that was not asked for is counted with its copies.
  return room.lasting + size + math.min(ARGV[2] == '' and 2 * size or size, 2^20) > room.limit
end

-- Reserve so many bytes, in place of `replaced` bytes that go now or later. Returns nothing, or the verdict that refuses them.
local function take_room(bytes, replaced, goes_now)
  local lasting_size = allocated(bytes) - allocated(replaced or 0)
  local size = goes_now and lasting_size or allocated(bytes)
  local excess = room.used + room.taken + size - room.limit
  if excess > 0 and size > 0 then
    local is_hopeless = never_fits(lasting_size)
    if not is_hopeless and not room.found then
      room.found = find_delivered(room.used + math.max(size, 2 * room.sent) - room.goal, size)
    end
    if is_hopeless or excess > room.found.bytes then
      local limit = room.is_blind and 'its maxmemory' or string.format('%.1f MB', room.limit / 2^20)
      if is_hopeless then
        return string.format('too_large Redis has no room for %.1f MB more, even with no other work, since new work stops at %s;'
          .. ' send less at once, remove a layout, or raise maxmemory or PICKROUTE_MAX_MEMORY_MB', bytes / 2^20, limit)
      end
      call('HINCRBY', COUNTERS, 'refused:memory', 1)
      local held = room.is_blind and 'is full' or string.format('holds %.1f MB', (room.used + room.taken) / 2^20)
      return string.format('overloaded Redis %s; new work stops at %s; try again later', held, limit)
    end
  end
  room.taken = room.taken + size
end

-- Make the room that was reserved. Where all was refused, nothing goes.
local function make_room()
  if room.taken > 0 then
    call('HINCRBY', COUNTERS, 'stored', room.taken)
    if room.found and room.used + room.taken > room.limit then
      drop_found(room.found, room.used + room.taken - room.goal)
    end
  end
end
