-- ARGV: for each message that `peek` gave, its SHA-1, a fresh key, and its submission without the body.
-- A message leaves the raw list in the same step in which it enters the ledger. Returns how many did.
local admitted = 0
for i = 1, #ARGV, SUBMISSION_FIELDS + 2 do
  local message = call('LINDEX', RAW, -1)
  if not message or redis.sha1hex(message) ~= ARGV[i] then
    break
  end
  call('RPOP', RAW)
  admitted = admitted + 1

  local request = submission_at(i + 2)
  local outcome = earlier(request)
  if outcome == 'id_conflict' then
    request.verdict = outcome
    accept(ARGV[i + 1], request, '')
  elseif not outcome then
    local version = layout_version(request)
    if not version then
      request.verdict = 'unknown_layout ' .. request.layout
    elseif request.verdict == '' then
      request.body = message
    end
    accept(request.id, request, version or '')
  end
end
call('DEL', INTAKE)
keep_ticket()
return admitted
