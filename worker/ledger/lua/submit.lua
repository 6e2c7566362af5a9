-- ARGV: the producer's own backlog limit and memory limit or '', then submissions.
-- Returns for each: accepted or repeated, or else a verdict.
-- Uses: groups, memory
local BYTES_BESIDE_A_BODY = 400
local bytes = 0
for i = 3, #ARGV, SUBMISSION_FIELDS do
  bytes = bytes + #ARGV[i + 2] + BYTES_BESIDE_A_BODY
end
local headroom, max_backlog = backlog_headroom(ARGV[1])
local used, limit = memory_with_room(bytes, ARGV[2])

local function refused(cause, words)
  call('HINCRBY', COUNTERS, 'refused:' .. cause, 1)
  return 'overloaded ' .. words .. '; try again later'
end

local outcomes = {}
for i = 3, #ARGV, SUBMISSION_FIELDS do
  local request = submission_at(i)
  local outcome = earlier(request)
  if not outcome then
    local version, size = layout_version(request), #request.body + BYTES_BESIDE_A_BODY
    if not version then
      outcome = 'unknown_layout ' .. request.layout
    elseif headroom <= 0 then
      outcome = refused('backlog', 'the backlog is at its limit of ' .. max_backlog .. ' requests')
    elseif used and size > limit then
      outcome = string.format('too_large the message alone is past the %d MB that Redis may hold; split it', limit / 2^20)
    elseif used and used + size > limit then
      outcome = refused('memory', string.format('Redis holds %d MB; new work stops at %d MB', used / 2^20, limit / 2^20))
    else
      accept(request.id, request, version)
      outcome, headroom, used = 'accepted', headroom - 1, used and used + size
    end
  end
  outcomes[#outcomes + 1] = outcome
end
keep_ticket()
return outcomes
