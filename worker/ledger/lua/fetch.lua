-- ARGV: ids. Returns the results of as many as are answered in a row, and asks to be woken for the next.
-- Before them comes the state of that next one: waiting, unknown or dropped; or '' where there is none.
-- The reply may never arrive, so only `delivered` marks a result.
local reply, bytes = {''}, 0
for i, id in ipairs(ARGV) do
  local answered = call('GET', ANSWERED .. id)
  if not answered then
    call('SET', AWAITED .. id, 1, 'PX', 5000)
    call('DEL', WAKE .. id)
    reply[1] = call('EXISTS', REQUEST .. id) == 1 and 'waiting' or 'unknown'
    break
  end
  local place = string.match(answered, ' (%S+)$')
  local entry = call('XRANGE', RESULTS, place, place)[1]
  if not entry then
    reply[1] = 'dropped'
    break
  end
  reply[i + 1] = entry[2][4]
  bytes = bytes + #reply[i + 1]
  if bytes > 2^22 then
    break
  end
end
return reply
