-- ARGV: holder, retention, then a key and a result for each request. The holder's other requests go back.
-- Returns whether work still waits, then 1 for each result published and 0 for each that came second.
local reply = {0}
for i = 3, #ARGV, 2 do
  local key = ARGV[i]
  local state = call('HMGET', REQUEST .. key, 'id', 'digest')
  if state[1] then
    call('DEL', REQUEST .. key)
    call('ZREM', BACKLOG, key)
    local entry = call('XADD', RESULTS, '*', 'id', state[1], 'result', ARGV[i + 1])
    call('SET', ANSWERED .. key, state[2] .. ' ' .. entry, 'PX', ARGV[2])
    if call('DEL', AWAITED .. key) == 1 then
      call('RPUSH', WAKE .. key, 1)
      call('PEXPIRE', WAKE .. key, 1000)
    end
  end
  reply[#reply + 1] = state[1] and 1 or 0
end
release(ARGV[1])
reply[1] = keep_ticket()
return reply
