-- ARGV: the holder that died, and which of its requests it was solving, from 0; less for none.
local culprit = tonumber(ARGV[2]) >= 0 and call('LINDEX', HELD .. ARGV[1], ARGV[2])
if culprit then
  blame(culprit, 'crashes', MAX_CRASHES, 'the process died or ran out of time on this request %d times')
end
release(ARGV[1])
keep_ticket()
