-- ARGV: holder, lease, most requests, most bytes, and what may be taken: 0 for anything; for a process that has
-- paused a search, 1 for quick and rush requests, or 2 for quick ones.
-- Returns key, id, body, layout version, encoding, verdict, time waited, shared losses, rush and trace id, for each.
local holder, most, bytes_left, scope = ARGV[1], tonumber(ARGV[3]), tonumber(ARGV[4]), tonumber(ARGV[5])
local NORMAL_TURN, QUICK_WORK, MOST_LOOKED_AT = 5, 250, 2000
local claimed, keys = {}, {}

local function take_from(kind, revision)
  local list, rush = for_revision(kind, revision), kind == RUSH or kind == LONG_RUSH
  for _ = 1, MOST_LOOKED_AT do
    local key = #keys < most and bytes_left > 0 and call('LPOP', list)
    if not key then
      return
    end
    local state = call('HMGET', REQUEST .. key, 'id', 'alone', 'version', 'encoding', 'verdict', 'accepted', 'work',
      'shared_losses', 'undivided')
    local alone = state[2] == '1'
    local is_quick = state[5] ~= '' or (tonumber(state[7]) or (alone and math.huge or 0)) <= QUICK_WORK
    -- What may have taken a worker down, or needs all of a process's memory, does not run inside another's pause.
    local may_nest = not state[8] and not state[9] and (is_quick or (rush and scope == 1))
    if not state[1] then
      -- It was cancelled, or a process that was given up for lost has answered it after all.
    elseif scope > 0 and not may_nest then
      if kind == LONG_RUSH then
        return call('LPUSH', list, key)
      end
      call('RPUSH', for_revision(rush and LONG_RUSH or LONG, revision), key)
    elseif alone and #keys > 0 then
      return call('LPUSH', list, key)
    else
      local body, trace = unpack(call('HMGET', REQUEST .. key, 'body', 'trace'))
      keys[#keys + 1] = key
      claimed[#keys] = {key, state[1], body, state[3], state[4], state[5], now - state[6], tonumber(state[8]) or 0,
        rush and 1 or 0, trace or ''}
      bytes_left = alone and 0 or bytes_left - #body
    end
  end
end

-- The revisions that have requests on a kind of list, the one that has waited longest first.
local function revisions_in_turn(kind)
  local revisions, since = {}, {}
  for revision = 1, REVISION do
    local key = call('LINDEX', for_revision(kind, revision), 0)
    if key then
      revisions[#revisions + 1], since[revision] = revision, tonumber(call('ZSCORE', BACKLOG, key)) or 0
    end
  end
  table.sort(revisions, function(a, b) return since[a] < since[b] end)
  return revisions
end

-- The holder has nothing in hand, so whatever stands in its name is from a claim whose reply was lost.
release(holder)

-- What was moved aside is older than what was not, so it goes first.
local order = ({{LONG_RUSH, RUSH, LONG, NORMAL}, {LONG_RUSH, RUSH, NORMAL}, {RUSH, NORMAL}})[scope + 1]
-- While both priorities hold work, every fifth claim is for the normal one, which therefore cannot starve.
if call('EXISTS', readable(1, RUSH, LONG_RUSH)) > 0 and call('EXISTS', readable(1, NORMAL, LONG)) > 0
    and call('HINCRBY', COUNTERS, 'turn', 1) % NORMAL_TURN == 0 then
  order = scope == 0 and {LONG, NORMAL, LONG_RUSH, RUSH} or {NORMAL, RUSH}
end
local leases = LEASES
for _, kind in ipairs(order) do
  for _, revision in ipairs(#keys == 0 and revisions_in_turn(kind) or {}) do
    if #keys == 0 then
      take_from(kind, revision)
      -- A worker of 0.1.0 would put a lost claim back on its own lists, so it must not see this lease.
      leases = revision > 1 and LATER_LEASES or LEASES
    end
  end
end
if #keys > 0 then
  call('RPUSH', HELD .. holder, unpack(keys))
  call('ZADD', leases, now + ARGV[2], holder)
  call('ZREM', EXPIRING, unpack(keys))
end
keep_ticket()
return claimed
