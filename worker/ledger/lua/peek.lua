-- ARGV: worker, most messages, most bytes. Returns the oldest raw messages, and leaves them on the list.
-- INTAKE only spares other workers from reading the same messages; `admit` is safe without it.
-- Uses: groups, memory, dropping
if newest_revision() > REVISION then
  return {}  -- Only the newest workers can tell a new field from a misspelt one.
end
local reader = call('GET', INTAKE)
if (reader and reader ~= ARGV[1]) or call('EXISTS', RAW) == 0 then
  return {}
end

-- Past the memory limit, the list itself may be what fills Redis, and then admitting is the cure.
local function may_admit_past(used, limit)
  local list = tonumber(redis.pcall('MEMORY', 'USAGE', RAW, 'SAMPLES', 0)) or 0
  if used - list <= limit then
    call('HDEL', COUNTERS, 'high water')
    return true
  end
  -- Where the rest is past the limit too, go on only while the results take less than their requests did.
  call('HSETNX', COUNTERS, 'high water', used)
  return list > 0.01 * limit and used <= call('HGET', COUNTERS, 'high water') + 0.01 * limit
end

local most = math.min(tonumber(ARGV[2]), (backlog_headroom()))
local used, limit = memory()
if used and used > limit and drop_delivered(used - 0.95 * limit) then
  used = memory()
end
if not used or used <= limit then
  call('HDEL', COUNTERS, 'high water')
elseif call('ZCARD', BACKLOG) >= tonumber(ARGV[2]) then
  return {}
elseif not may_admit_past(used, limit) then
  call('SET', HELD_BACK, 1, 'PX', 2000)
  return {}
end
local messages, bytes = {}, 0
for i = 1, most do
  local message = call('LINDEX', RAW, -i)
  if not message or bytes > tonumber(ARGV[3]) then
    break
  end
  messages[i], bytes = message, bytes + #message
end
if #messages > 0 then
  call('SET', INTAKE, ARGV[1], 'PX', 1000)
end
return messages
