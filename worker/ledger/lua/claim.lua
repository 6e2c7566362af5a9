-- ARGV: holder, lease, most requests, most bytes, '1' for rush requests only.
-- Returns key, id, body, layout version, encoding, verdict and time waited, for each request taken.
local holder, most, bytes_left = ARGV[1], tonumber(ARGV[3]), tonumber(ARGV[4])
local NORMAL_TURN = 5

-- The holder has nothing in hand, so whatever stands in its name is from a claim whose reply was lost.
release(holder)

-- While both lists hold work, every fifth claim is from the normal one, which therefore cannot starve.
local list = RUSH
if ARGV[5] ~= '1' and call('EXISTS', NORMAL) == 1
    and (call('EXISTS', RUSH) == 0 or call('HINCRBY', COUNTERS, 'turn', 1) % NORMAL_TURN == 0) then
  list = NORMAL
end

local claimed, keys = {}, {}
while #keys < most and bytes_left > 0 do
  local key = call('LPOP', list)
  if not key then
    break
  end
  local state = call('HMGET', REQUEST .. key, 'id', 'alone', 'version', 'encoding', 'verdict', 'accepted')
  -- A process that was given up for lost may have answered it after all.
  if state[1] then
    local alone = state[2] == '1'
    if alone and #keys > 0 then
      call('LPUSH', list, key)
      break
    end
    local body = call('HGET', REQUEST .. key, 'body')
    keys[#keys + 1] = key
    claimed[#keys] = {key, state[1], body, state[3], state[4], state[5], now - state[6]}
    bytes_left = alone and 0 or bytes_left - #body
  end
end
if #keys > 0 then
  call('RPUSH', HELD .. holder, unpack(keys))
  call('ZADD', LEASES, now + ARGV[2], holder)
end
keep_ticket()
return claimed
