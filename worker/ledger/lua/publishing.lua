-- The one way by which a request gets its result. A script is not rolled back, so the step that may fail comes first.
local function publish(key, result, retention)
  local state = call('HMGET', REQUEST .. key, 'id', 'digest')
  if not state[1] then
    return false
  end
  local entry = call('XADD', RESULTS, '*', 'id', state[1], 'result', result)
  call('UNLINK', REQUEST .. key)
  call('ZREM', BACKLOG, key)
  call('SET', ANSWERED .. key, state[2] .. ' ' .. entry, 'PX', retention)
  if call('DEL', AWAITED .. key) == 1 then
    call('RPUSH', WAKE .. key, 1)
    call('PEXPIRE', WAKE .. key, 1000)
  end
  return true
end
