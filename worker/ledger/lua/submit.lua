-- ARGV: the producer's own backlog limit and memory limit or '', then submissions.
-- Returns for each: accepted or repeated, or else a verdict.
local function memory_headroom()
  -- An ACL user may lack INFO; the backlog limit still holds then.
  local info = redis.pcall('INFO', 'memory')
  if type(info) ~= 'string' then
    return nil
  end
  local used = tonumber(string.match(info, 'used_memory:(%d+)'))
  local limit = tonumber(ARGV[2]) or tonumber(call('HGET', LIMITS, 'memory')) or math.huge
  -- Results need room too, so refusing starts well before Redis itself would.
  local maxmemory = tonumber(string.match(info, '\nmaxmemory:(%d+)')) or 0
  if maxmemory > 0 then
    limit = math.min(limit, 0.7 * maxmemory)
  end
  return limit - used, string.format('Redis holds %d MB; new work stops at %s MB', used / 2^20,
    math.floor(limit / 2^20))
end

local room, max_backlog = backlog_headroom(ARGV[1])
local free, memory_cause = memory_headroom()
local outcomes = {}
for i = 3, #ARGV, SUBMISSION_FIELDS do
  local request = submission_at(i)
  local outcome = earlier(request)
  if not outcome then
    local version = layout_version(request)
    if not version then
      outcome = 'unknown_layout ' .. request.layout
    elseif room <= 0 then
      outcome = 'overloaded the backlog is at its limit of ' .. max_backlog .. ' requests; try again later'
    elseif free and free < #request.body then
      outcome = 'overloaded ' .. memory_cause .. '; try again later'
    else
      accept(request.id, request, version)
      outcome, room, free = 'accepted', room - 1, free and free - #request.body
    end
  end
  outcomes[#outcomes + 1] = outcome
end
keep_ticket()
return outcomes
