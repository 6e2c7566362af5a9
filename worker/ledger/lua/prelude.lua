-- Shared by every script. Times are milliseconds on Redis's own clock, so workers' clocks need not agree.
local call = redis.call
local clock = call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)

local DEFAULT_MAX_BACKLOG = 100000
local MAX_CRASHES = 3
-- A request that was alone in this many workers when they vanished probably takes whole workers down.
local MAX_LOSSES = 4

-- Of the messages that this release reads, as in schemas/revisions.py.
local REVISION = 3

-- A request waits on a list of its revision, which the workers of earlier ones never look at.
local function for_revision(list, revision)
  return (tonumber(revision) or 1) > 1 and list .. ':' .. revision or list
end

local function waiting_list(priority, revision)
  return for_revision(priority == 'rush' and RUSH or NORMAL, revision)
end

-- The given lists, for each revision from `first` to this release's.
local function readable(first, ...)
  local lists = {}
  for revision = first, REVISION do
    for _, list in ipairs({...}) do
      lists[#lists + 1] = for_revision(list, revision)
    end
  end
  return unpack(lists)
end

-- Among the live workers.
local function newest_revision()
  local newest = 1
  for _, revision in ipairs(call('ZRANGE', REVISIONS, now, '+inf', 'BYSCORE')) do
    newest = math.max(newest, tonumber(revision))
  end
  return newest
end

-- While work waits there is a ticket, and whoever claims leaves one for the next idle process.
local function keep_ticket()
  local waiting = call('EXISTS', readable(1, RUSH, NORMAL, LONG_RUSH, LONG))
  if waiting > 0 and call('EXISTS', TICKETS) == 0 then
    local id = clock[1] .. '-' .. call('HINCRBY', COUNTERS, 'ticket', 1)
    call('LPUSH', TICKETS, '{"body":"W1tdLHt9LHt9XQ==","content-encoding":"utf-8",'
      .. '"content-type":"application/json","headers":{"lang":"py","task":"pickroute.drain","id":"' .. id
      .. '"},"properties":{"body_encoding":"base64","delivery_tag":"' .. id
      .. '","delivery_info":{"exchange":"","routing_key":"tickets"}}}')
  end
  return waiting
end

local function backlog_headroom(own_limit)
  local limit = tonumber(own_limit) or tonumber(call('HGET', LIMITS, 'backlog')) or DEFAULT_MAX_BACKLOG
  return limit - call('ZCARD', BACKLOG), limit
end

-- The fields of a `Submission`, from ARGV.
local SUBMISSION_FIELDS = 11
local function submission_at(i)
  return {id = ARGV[i], digest = ARGV[i + 1], body = ARGV[i + 2], layout = ARGV[i + 3], priority = ARGV[i + 4],
    alone = ARGV[i + 5], encoding = ARGV[i + 6], verdict = ARGV[i + 7], work = ARGV[i + 8], expires = ARGV[i + 9],
    revision = ARGV[i + 10]}
end

-- 'repeated' or 'id_conflict' where the id is taken.
local function earlier(request)
  local digest = call('HGET', REQUEST .. request.id, 'digest')
  if not digest then
    local answered = call('GET', ANSWERED .. request.id)
    digest = answered and string.match(answered, '^%S+')
  end
  return digest and (digest == request.digest and 'repeated' or 'id_conflict')
end

-- `version` is the layout's, or '' where the request carries its own. Its marks are those of `marks_of` in submission.py.
local function accept(key, request, version)
  local revision = math.max(tonumber(request.revision) or REVISION, tonumber(string.match(version, '%.r(%d+)')) or 1)
  local floor = tonumber(string.match(version, '%.f(%d+)')) or 0
  local work = string.match(request.work, string.rep('%d+ ', floor) .. '(%d+)') or string.match(request.work, '%d+$')
  call('HSET', REQUEST .. key, 'id', request.id, 'digest', request.digest, 'body', request.body,
    'version', version, 'priority', request.priority, 'alone', request.alone, 'encoding', request.encoding,
    'verdict', request.verdict, 'accepted', now, 'work', work, 'revision', revision)
  if request.expires ~= '' then
    call('ZADD', EXPIRING, now + request.expires, key)
  end
  call('ZADD', BACKLOG, now, key)
  call('RPUSH', waiting_list(request.priority, revision), key)
end

local function layout_version(request)
  -- A lent layout counts as retired anew with each use, so that it outlasts the request.
  if string.sub(request.layout, 1, 5) == 'file-' and call('ZSCORE', RETIRED, request.layout) then
    call('ZADD', RETIRED, now, request.layout)
    return request.layout
  end
  return request.layout == '' and '' or call('HGET', LAYOUTS, request.layout)
end

-- Keep the request for inspection, and mark it so that the next claim answers it without opening it.
local function give_up(key, cause)
  local fields = call('HMGET', REQUEST .. key, 'body', 'version', 'encoding')
  call('HSET', LETTER .. key, 'body', fields[1], 'version', fields[2], 'encoding', fields[3], 'cause', cause,
    'layout', call('GET', LAYOUT .. fields[2]) or '')
  call('ZADD', DEAD, now, key)
  call('HSET', REQUEST .. key, 'body', '', 'verdict', 'crashed ' .. cause .. '; it is kept as a dead letter')
end

local function blame(key, count, most, cause)
  if call('HGET', REQUEST .. key, 'verdict') == '' then
    call('HSET', REQUEST .. key, 'alone', '1')
    if call('HINCRBY', REQUEST .. key, count, 1) >= most then
      give_up(key, string.format(cause, most))
    end
  end
end

-- Put what a process holds back at the front of the queue.
local function release(holder)
  if call('ZREM', LEASES, holder) + call('ZREM', LATER_LEASES, holder) == 0 then
    return
  end
  local held = call('LRANGE', HELD .. holder, 0, -1)
  for i = #held, 1, -1 do
    local state = call('HMGET', REQUEST .. held[i], 'priority', 'revision')
    if state[1] then
      call('LPUSH', waiting_list(state[1], state[2]), held[i])
    end
  end
  call('DEL', HELD .. holder)
end
