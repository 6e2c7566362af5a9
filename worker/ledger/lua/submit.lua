-- ARGV: the two of room.lua, the producer's own backlog limit or '', a trace id or '', then submissions.
-- Returns for each: accepted or repeated, or else a verdict.
-- Uses: groups, memory, dropping, room
local BYTES_BESIDE_A_BODY = 400
local sent = 0
for i = 5, #ARGV, SUBMISSION_FIELDS do
  sent = sent + #ARGV[i + 2]
end
measure_room(sent)
local headroom, max_backlog = backlog_headroom(ARGV[3])

local outcomes = {}
for i = 5, #ARGV, SUBMISSION_FIELDS do
  local request = submission_at(i)
  local outcome = earlier(request)
  if not outcome then
    local version = layout_version(request)
    if not version then
      outcome = 'unknown_layout ' .. request.layout
    elseif headroom <= 0 then
      call('HINCRBY', COUNTERS, 'refused:backlog', 1)
      outcome = 'overloaded the backlog is at its limit of ' .. max_backlog .. ' requests; try again later'
    else
      outcome = take_room((asked_size or #request.body) + BYTES_BESIDE_A_BODY)
    end
    if not outcome and asked_size then
      return reading()
    elseif not outcome then
      accept(request.id, request, version)
      if ARGV[4] ~= '' then
        call('HSET', REQUEST .. request.id, 'trace', ARGV[4])
      end
      outcome, headroom = 'accepted', headroom - 1
    end
  end
  outcomes[#outcomes + 1] = outcome
end
make_room()
keep_ticket()
return outcomes
