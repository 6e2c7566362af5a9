-- ARGV: ids. Returns the results of as many as are answered in a row, and asks to be woken for the next.
local results, bytes = {}, 0
for i, id in ipairs(ARGV) do
  local answered = call('GET', ANSWERED .. id)
  local place = answered and string.match(answered, '%S+$')
  local entry = place and call('XRANGE', RESULTS, place, place)[1]
  if not entry then
    call('SET', AWAITED .. id, 1, 'PX', 5000)
    call('DEL', WAKE .. id)
    break
  end
  results[i] = entry[2][4]
  bytes = bytes + #results[i]
  if bytes > 2^22 then
    break
  end
end
return results
