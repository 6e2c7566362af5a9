-- ARGV: ids whose results have reached someone, and so may go early where memory is short.
for _, id in ipairs(ARGV) do
  local digest, place = string.match(call('GET', ANSWERED .. id) or '', '^(%S+) (%S+)$')
  if place then
    call('SET', ANSWERED .. id, digest .. ' + ' .. place, 'KEEPTTL')
    call('RPUSH', FETCHED, place)
  end
end
