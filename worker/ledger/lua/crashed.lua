-- ARGV: the holder that died, and which of its requests it was solving, from 0; -1 for none, and less for no blame.
local held, position = call('LRANGE', HELD .. ARGV[1], 0, -1), tonumber(ARGV[2])
-- Taking in a request or publishing its result may be what kills, so a request that was held alone is suspect then too.
local culprit = position >= 0 and held[position + 1] or position == -1 and #held == 1 and held[1]
if culprit then
  blame(culprit, 'crashes', MAX_CRASHES, 'the process died or ran out of time on this request %d times')
end
release(ARGV[1])
keep_ticket()
