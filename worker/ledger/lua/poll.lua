-- ARGV: the key of a request that is being solved, and a claim's scope.
-- Returns whether that request is still unanswered, and whether such a claim may find work.
local waiting = call('EXISTS', readable(1, RUSH, NORMAL, ARGV[2] == '1' and LONG_RUSH or nil))
return {call('EXISTS', REQUEST .. ARGV[1]), waiting}
