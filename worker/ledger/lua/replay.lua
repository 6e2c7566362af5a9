-- ARGV: a dead letter's id. It runs again under a new id, since the old one has had its one result.
local letter = call('HMGET', LETTER .. ARGV[1], 'body', 'version', 'encoding', 'layout')
if not letter[1] then
  return false
end
local id = ARGV[1] .. '.replay-' .. call('HINCRBY', COUNTERS, 'replay', 1)
if call('EXISTS', REQUEST .. id, ANSWERED .. id) > 0 then
  return redis.error_reply('the id for this replay is taken; try again')
end
if letter[2] ~= '' and (call('SET', LAYOUT .. letter[2], letter[4], 'NX') or call('ZSCORE', RETIRED, letter[2])) then
  call('ZADD', RETIRED, now, letter[2])
end
accept(id, {id = id, digest = 'replay', body = letter[1], priority = 'normal', alone = '1', encoding = letter[3],
  verdict = '', work = 2000, expires = ''}, letter[2])
call('UNLINK', LETTER .. ARGV[1])
call('ZREM', DEAD, ARGV[1])
keep_ticket()
return id
