-- ARGV: a request's key, then fields and values to note on it, if it is still unanswered.
if call('EXISTS', REQUEST .. ARGV[1]) == 1 then
  call('HSET', REQUEST .. ARGV[1], unpack(ARGV, 2))
end
