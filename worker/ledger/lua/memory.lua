-- How much memory Redis uses, and where new work stops.
local MOST_GARBAGE_KB = 2048

local function figure(info, name)
  return tonumber(string.match(info, '\n' .. name .. ':(%d+)')) or 0
end

-- The figures of INFO, as far as MEMORY STATS gives them. Needs groups.lua.
local function info_from_stats()
  local stats = as_table(redis.pcall('MEMORY', 'STATS'))
  return stats['total.allocated'] and string.format('\nused_memory:%d\nused_memory_startup:%d\nmem_not_counted_for_evict:%d',
    stats['total.allocated'], stats['startup.allocated'] or 0, stats['aof.buffer'] or 0)
end

-- The bytes in use, those at which new work stops, Redis's own limit, and the text of INFO. Nothing where none tells.
local function memory(own_limit)
  -- Some servers count the arguments of earlier scripts until they are collected.
  if collectgarbage('count') > MOST_GARBAGE_KB then
    collectgarbage('collect')
  end
  local limit = tonumber(own_limit) or tonumber(call('HGET', LIMITS, 'memory')) or math.huge
  local info = redis.pcall('INFO', 'memory')
  if type(info) ~= 'string' or figure(info, 'used_memory') == 0 then
    info = limit < math.huge and info_from_stats()
  end
  if not info then
    return nil
  end
  local used, maxmemory = figure(info, 'used_memory') - figure(info, 'mem_not_counted_for_evict'), figure(info, 'maxmemory')
  -- Results need memory too, so refusing starts well before Redis itself would.
  return used, maxmemory > 0 and math.min(limit, 0.7 * maxmemory) or limit, maxmemory, info
end
